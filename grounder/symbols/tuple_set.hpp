#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "grounder/symbols/symbol.hpp"
#include "solver/support/index_table.hpp"

namespace hexane::grounder {

using Row = std::uint32_t;
inline constexpr Row kNoRow = solver::IndexTable::kMissing;

inline std::uint64_t hash_tuple(Tuple tuple, std::uint64_t hash = 0) {
  for (const Symbol symbol : tuple) {
    hash = solver::hash_combine(hash, symbol.word());
  }
  return solver::hash_combine(hash, 0);
}

/// For short tuples this beats `std::equal`, which calls `memcmp`. Requires equal sizes.
inline bool same_tuple(Tuple a, Tuple b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] != b[i]) {
      return false;
    }
  }
  return true;
}

/// Distinct tuples of one arity as flat rows, numbered in the order of their insertion.
class TupleSet {
 public:
  explicit TupleSet(std::uint32_t arity) : arity_(arity) {}

  std::uint32_t arity() const { return arity_; }
  Row size() const { return table_.size(); }
  /// Valid until the next insertion.
  Tuple operator[](Row row) const { return {cells_.data() + std::size_t{row} * arity_, arity_}; }

  Row find(Tuple tuple) const {
    return table_.find(hash_tuple(tuple), [&](Row row) { return same_tuple(tuple, (*this)[row]); });
  }

  /// Returns the tuple's row and whether it is new. The tuple must not lie in this set's own memory.
  std::pair<Row, bool> insert(Tuple tuple) {
    const Row next = size();
    const Row found = table_.find_or_add(
        hash_tuple(tuple), [&](Row row) { return same_tuple(tuple, (*this)[row]); },
        [&](Row row) { return hash_tuple((*this)[row]); });
    if (found == next) {
      for (const Symbol symbol : tuple) {
        cells_.push_back(symbol);
      }
    }
    return {found, found == next};
  }

  /// The rows, one after the other. The set is of no use afterwards.
  std::vector<Symbol> release() {
    table_ = {};
    return std::move(cells_);
  }

 private:
  std::uint32_t arity_;
  std::vector<Symbol> cells_;
  solver::IndexTable table_;
};

}  // namespace hexane::grounder
