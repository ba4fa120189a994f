#include "hex/sources/answer_cache.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

namespace hexane::hex {
namespace {

/// About 32 MB.
constexpr std::size_t kMaxCachedWords = 4'000'000;
constexpr std::size_t kWordsPerEntry = 40;
constexpr std::size_t kFingerprints = std::size_t{1} << 15U;

}  // namespace

std::shared_ptr<const Answer> AnswerCache::find(const Source& source, const Query& query) {
  key_ = {reinterpret_cast<std::uintptr_t>(&source), query.output_arity, query.inputs.size()};
  for (const Symbol input : query.inputs) {
    key_.push_back(input.word());
  }
  // No atom is the word 0, so that can mark the unknown ones.
  for (const InputAtom& input : query.atoms) {
    if (input.truth == Truth::kUnknown) {
      key_.push_back(0);
    }
    if (input.truth != Truth::kNo) {
      key_.push_back(input.atom.word());
    }
  }
  // Without the source's address, so that runs repeat.
  hash_ = solver::hash_combine(
      std::accumulate(key_.begin() + 1, key_.end(), std::uint64_t{source.declaration().name.size()},
                      solver::hash_combine),
      0);
  const std::uint32_t found = table_.find(hash_, [&](std::uint32_t entry) {
    return std::ranges::equal(key_, std::span(keys_).subspan(entries_[entry].begin, entries_[entry].size));
  });
  return found == solver::IndexTable::kMissing ? nullptr : entries_[found].answer;
}

void AnswerCache::add(std::shared_ptr<const Answer> answer) {
  fingerprints_.resize(kFingerprints);
  if (std::exchange(fingerprint_slot(), fingerprint()) == fingerprint()) {
    capacity_ = std::min(4 * capacity_, kMaxCachedWords);
  }
  if (words_ > capacity_) {
    entries_.clear();
    keys_.clear();
    table_ = {};
    words_ = 0;
  }
  words_ +=
      kWordsPerEntry + key_.size() + std::size_t{answer->tuples().size()} * (answer->tuples().arity() + 2);
  for (const SourceNogood& nogood : answer->nogoods()) {
    words_ += kWordsPerEntry / 2 + 2 * nogood.atoms.size();
  }
  table_.find_or_add(
      hash_, [](std::uint32_t) { return false; }, [&](std::uint32_t entry) { return entries_[entry].hash; });
  entries_.push_back({hash_, keys_.size(), key_.size(), std::move(answer)});
  keys_.insert(keys_.end(), key_.begin(), key_.end());
}

}  // namespace hexane::hex
