#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "grounder/symbols/symbol_table.hpp"

namespace hexane::hex {

using grounder::Symbol;
using grounder::Tuple;

/// What a source promises. Each promise saves calls; a false one gives wrong answers.
struct Properties {
  /// Input positions at which more true atoms never remove an output.
  std::set<std::size_t> monotonic;
  /// Input positions at which more true atoms never add an output.
  std::set<std::size_t> antimonotonic;
  /// There is at most one output tuple.
  bool is_functional = false;
  /// An output depends only on the input atoms that have it as their arguments.
  bool is_tuple_level_linear = false;
  /// It can be called with unknown atoms. A tuple that it leaves out is then false whatever they become.
  bool gives_partial_answers = false;
};

enum class InputKind : std::uint8_t { kTerm, kPredicate };

struct Declaration {
  std::string name;
  std::vector<InputKind> inputs;
  /// Whether any number of terms may follow `inputs`.
  bool is_variadic = false;
  /// Without a value, it answers with tuples of the length that the external atom has.
  std::optional<std::uint32_t> output_arity;
  Properties properties;
};

enum class Truth : std::uint8_t { kNo, kYes, kUnknown };

struct InputAtom {
  Symbol atom;
  Truth truth = Truth::kNo;
};

/// One call of a source.
struct Query {
  /// The atoms of the predicate at an input position that are not known to be false.
  std::vector<InputAtom> atoms_of(std::size_t position) const;

  grounder::SymbolTable& symbols;
  Tuple inputs;
  /// The atoms of all input predicates. Any other is false.
  std::span<const InputAtom> atoms;
  std::uint32_t output_arity = 0;
};

/// The output tuples of one call.
class Answer {
 public:
  explicit Answer(std::uint32_t arity) : tuples_(arity) {}

  /// A tuple given several times has the best of its values. The tuple must have the right arity.
  void add(Tuple tuple, Truth truth = Truth::kYes);

  Truth truth_of(Tuple tuple) const {
    const grounder::Row row = tuples_.find(tuple);
    return row == grounder::kNoRow ? Truth::kNo : truths_[row];
  }
  /// Those that are true or unknown.
  const grounder::TupleSet& tuples() const { return tuples_; }

 private:
  grounder::TupleSet tuples_;
  std::vector<Truth> truths_;
};

/// What gives an external atom its meaning.
class Source {
 public:
  explicit Source(Declaration declaration) : declaration_(std::move(declaration)) {}
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  const Declaration& declaration() const { return declaration_; }

  /// Must give the same answer to the same query.
  virtual void evaluate(const Query& query, Answer& answer) = 0;

 private:
  Declaration declaration_;
};

}  // namespace hexane::hex
