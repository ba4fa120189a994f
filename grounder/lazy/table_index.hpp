#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "grounder/lazy/body.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::grounder::lazy {

/// Finds the rows of a table by some columns, their *key*: all rows, or only those that hold.
class TableIndex {
 public:
  using Columns = std::vector<std::uint32_t>;

  TableIndex(const Table& table, Columns columns);

  const Columns& columns() const { return columns_; }

  /// A number for the key, or `kNoRow` if no row has it. `value` gives each of its parts by position.
  template <typename Value>
  Row find(const Value& value) {
    if (hashed_keys_) {
      for (std::size_t part = 0; part < key_.size(); ++part) {
        key_[part] = value(part);
      }
      return hashed_keys_->find(key_);
    }
    std::uint64_t number = 0;
    for (std::size_t part = 0; part < axes_.size(); ++part) {
      const Axis& axis = axes_[part];
      // A word between two steps rotates to a huge offset.
      const std::uint64_t offset = std::rotr(value(part).word() - axis.first, axis.shift);
      if (offset >= axis.length) {
        return kNoRow;
      }
      number = number * axis.length + offset;
    }
    return static_cast<Row>(number);
  }

  std::span<const Row> all_rows(Row key) const { return rows_[key]; }
  std::span<const Row> true_rows(Row key) const { return true_rows_[key].first(true_counts_[key]); }
  /// If the key is the whole row. It may be `kNoRow`.
  Row only_row(Row key) const { return only_rows_[key]; }

  // Rows stop holding in the opposite order.
  void push_true(Row row) { true_rows_[keys_[row]][true_counts_[keys_[row]]++] = row; }
  void pop_true(Row row) { --true_counts_[keys_[row]]; }

 private:
  /// The words of a column's values are among `first + (k << shift)`, for k below `length`.
  struct Axis {
    std::uint64_t first = 0;
    std::uint64_t length = 1;
    int shift = 0;
  };

  static Axis axis_of(const std::vector<Symbol>& values);

  Columns columns_;
  // If the keys nearly fill a grid, their number is their place in it. That is several times faster than
  // hashing.
  std::vector<Axis> axes_;
  std::optional<TupleSet> hashed_keys_;
  std::vector<Symbol> key_;
  std::vector<Row> keys_;  // by row
  // These are by key.
  std::vector<Row> only_rows_;
  solver::JaggedArray<Row> rows_;
  solver::JaggedArray<Row> true_rows_;
  std::vector<Row> true_counts_;
};

}  // namespace hexane::grounder::lazy
