#pragma once

#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include "hex/sources/source.hpp"

namespace hexane::hex {

/// The answers to recent queries. When it is full, it starts afresh.
class AnswerCache {
 public:
  /// The entry for a query, which is null if there is no answer yet. It is valid until the next call.
  std::shared_ptr<const Answer>& entry(const Source& source, const Query& query);

  /// Counts the size of an answer that was put into an entry.
  void note(const Answer& answer);

 private:
  using Key = std::vector<std::uint64_t>;
  struct Hash {
    std::size_t operator()(const Key& key) const;
  };

  std::unordered_map<Key, std::shared_ptr<const Answer>, Hash> answers_;
  Key key_;
  std::size_t words_ = 0;
};

}  // namespace hexane::hex
