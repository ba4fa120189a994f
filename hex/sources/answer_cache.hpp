#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "hex/sources/source.hpp"

namespace hexane::hex {

/// The answers to recent queries. When it is full, it starts afresh.
///
/// An enumeration may never repeat a query, and then a large cache only costs time. So it grows only when a
/// query comes again that it has dropped.
class AnswerCache {
 public:
  /// The answer, or null.
  std::shared_ptr<const Answer> find(const Source& source, const Query& query);
  /// For the query that `find` has just missed.
  void add(std::shared_ptr<const Answer> answer);

 private:
  struct Entry {
    std::uint64_t hash;
    std::size_t begin;
    std::size_t size;
    std::shared_ptr<const Answer> answer;
  };

  std::uint32_t& fingerprint_slot() { return fingerprints_[(hash_ >> 32U) % fingerprints_.size()]; }
  std::uint32_t fingerprint() const { return static_cast<std::uint32_t>(hash_ >> 8U) | 1U; }

  std::vector<Entry> entries_;
  std::vector<std::uint64_t> keys_;
  solver::IndexTable table_;
  std::size_t words_ = 0;
  std::size_t capacity_ = std::size_t{1} << 14U;
  /// Of queries seen before the last fresh start, too.
  std::vector<std::uint32_t> fingerprints_;

  // The latest query.
  std::vector<std::uint64_t> key_;
  std::uint64_t hash_ = 0;
};

}  // namespace hexane::hex
