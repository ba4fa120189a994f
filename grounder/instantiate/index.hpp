#pragma once

#include <boost/container/small_vector.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "grounder/symbols/symbol_table.hpp"

namespace hexane::grounder {

/// A column, and then argument positions within the term there: in `p(a, f(b, c))`, c is at 1, 1.
using Path = boost::container::small_vector<std::uint32_t, 2>;

/// The subterm of `row` at `path`, or none.
Symbol follow(const Path& path, Tuple row, const SymbolTable& symbols);

/// Finds the rows of a growing tuple set by their subterms at some paths.
class Index {
 public:
  /// With a `sort_column`, the rows of each key are in the order of that column, and growth sorts them anew.
  Index(std::vector<Path> paths, std::optional<std::uint32_t> sort_column)
      : paths_(std::move(paths)),
        sort_column_(sort_column),
        keys_(static_cast<std::uint32_t>(paths_.size())) {}

  std::optional<std::uint32_t> sort_column() const { return sort_column_; }

  const std::vector<Path>& paths() const { return paths_; }

  /// Takes in the rows that are new since the last call.
  void update(const TupleSet& rows, const SymbolTable& symbols);

  /// In rising order. Valid until the next update.
  std::span<const Row> rows_with(Tuple key) const {
    const Row found = keys_.find(key);
    return found == kNoRow ? std::span<const Row>() : rows_of(found);
  }
  Row key_count() const { return keys_.size(); }
  /// Those of the key with this number.
  std::span<const Row> rows_of(Row key) const {
    return std::span(rows_).subspan(buckets_[key].begin, buckets_[key].size);
  }

  /// Those whose sort column is from `low` to `high`.
  std::span<const Row> rows_between(Tuple key, Symbol low, Symbol high, const SymbolTable& symbols) const;

 private:
  struct Bucket {
    std::size_t begin = 0;
    std::uint32_t size = 0;
    std::uint32_t capacity = 0;
  };

  std::vector<Path> paths_;
  std::optional<std::uint32_t> sort_column_;
  std::vector<Symbol> sort_values_;  // by row
  TupleSet keys_;
  std::vector<Bucket> buckets_;  // by key
  std::vector<Row> rows_;
  Row indexed_ = 0;
};

}  // namespace hexane::grounder
