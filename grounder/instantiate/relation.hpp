#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "grounder/ground_program.hpp"
#include "grounder/instantiate/index.hpp"

namespace hexane::grounder {

/// The atoms of one predicate that may be true, each with its literal. Rows are only ever appended, so what
/// is new to a rule is a range of them.
class Relation {
 public:
  explicit Relation(std::uint32_t arity) : rows_(arity) {}

  std::uint32_t arity() const { return rows_.arity(); }
  Row size() const { return rows_.size(); }
  Tuple operator[](Row row) const { return rows_[row]; }
  Row find(Tuple tuple) const { return rows_.find(tuple); }
  /// A new row is a fact until it gets a literal.
  std::pair<Row, bool> insert(Tuple tuple) {
    assert(tuple.size() == arity());
    return rows_.insert(tuple);
  }

  Literal literal(Row row) const { return row < literals_.size() ? literals_[row] : kTrue; }
  /// False if there is no such row.
  Literal literal_of(Tuple tuple) const {
    const Row row = find(tuple);
    return row == kNoRow ? kFalse : literal(row);
  }
  void set_literal(Row row, Literal literal);
  bool has_only_facts() const { return open_rows_ == 0; }

  /// Whether the row's literal is borrowed from its only body so far.
  bool is_alias(Row row) const { return row < is_alias_.size() && is_alias_[row]; }
  void set_alias(Row row, bool is_alias);

  /// Whether no row will be added.
  bool is_complete() const { return is_complete_; }
  void mark_complete();
  /// Lets a further step add rows.
  void reopen() { is_complete_ = false; }
  void end_step() {
    mark_complete();
    earlier_rows_ = size();
  }
  /// So many rows are from the steps that have ended.
  Row earlier_rows() const { return earlier_rows_; }

  /// The atom for a tuple that occurs under `not` before it is derived; false until one is stored here.
  Literal& promised_atom(Tuple tuple);
  /// That atom, or false if there is none.
  Literal find_promised_atom(Tuple tuple) const;

  /// An index that is up to date now. It stays at its address.
  Index& index(const std::vector<Path>& paths, const SymbolTable& symbols,
               std::optional<std::uint32_t> sort_column = std::nullopt);
  void update(Index& index, const SymbolTable& symbols) const { index.update(rows_, symbols); }
  /// The rows that start with `prefix`. Valid until rows are looked up again after an insertion.
  std::span<const Row> rows_starting_with(Tuple prefix, const SymbolTable& symbols);

  /// About how many different terms the rows have at `path`; at least 1.
  double distinct_at(const Path& path, const SymbolTable& symbols);

  /// Moves the rows out.
  Extension release(Signature signature);

 private:
  struct Promises {
    TupleSet tuples;
    std::vector<Literal> atoms;
  };
  struct Estimate {
    Path path;
    Row size = 0;
    double distinct = 1;
  };

  TupleSet rows_;
  std::vector<Literal> literals_;  // the rows past its end are facts
  std::vector<bool> is_alias_;
  Row open_rows_ = 0;
  Row earlier_rows_ = 0;
  bool is_complete_ = false;
  std::unique_ptr<Promises> promises_;
  std::vector<std::unique_ptr<Index>> indexes_;
  std::vector<Estimate> estimates_;
};

}  // namespace hexane::grounder
