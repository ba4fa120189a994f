#include "hex/sources/answer_cache.hpp"

#include <boost/container_hash/hash.hpp>

namespace hexane::hex {

namespace {

/// About 32 MB.
constexpr std::size_t kMaxCachedWords = 4'000'000;
constexpr std::size_t kWordsPerEntry = 40;

}  // namespace

std::size_t AnswerCache::Hash::operator()(const Key& key) const {
  return boost::hash_range(key.begin(), key.end());
}

std::shared_ptr<const Answer>& AnswerCache::entry(const Source& source, const Query& query) {
  if (words_ > kMaxCachedWords) {
    answers_.clear();
    words_ = 0;
  }
  key_ = {reinterpret_cast<std::uintptr_t>(&source), query.output_arity, query.inputs.size()};
  for (const Symbol input : query.inputs) {
    key_.push_back(input.word());
  }
  // No atom is the word 0, so that can mark the unknown ones.
  for (const auto& [atom, truth] : query.atoms) {
    if (truth == Truth::kUnknown) {
      key_.push_back(0);
    }
    if (truth != Truth::kNo) {
      key_.push_back(atom.word());
    }
  }
  return answers_[key_];
}

void AnswerCache::note(const Answer& answer) {
  words_ +=
      kWordsPerEntry + key_.size() + std::size_t{answer.tuples().size()} * (answer.tuples().arity() + 2);
  for (const SourceNogood& nogood : answer.nogoods()) {
    words_ += kWordsPerEntry / 2 + 2 * nogood.atoms.size();
  }
}

}  // namespace hexane::hex
