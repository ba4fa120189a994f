#pragma once

#include <boost/container/small_vector.hpp>

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "grounder/ground_program.hpp"
#include "grounder/symbols/symbol_table.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::hex {

using grounder::Symbol;
using grounder::Tuple;

/// What a source promises. Each promise saves calls; a false one gives wrong answers. Positions start at 0.
struct Properties {
  /// An output position, and an input position that bounds it.
  using Bounds = std::set<std::pair<std::size_t, std::size_t>>;

  /// Input positions at which more true atoms never remove an output.
  std::set<std::size_t> monotonic;
  /// Input positions at which more true atoms never add an output.
  std::set<std::size_t> antimonotonic;
  /// There is at most one output tuple.
  bool is_functional = false;
  /// An output depends only on the input atoms that have it as their arguments.
  bool is_tuple_level_linear = false;
  /// The outputs are the union of those for the single atoms, so it is monotonic in every input.
  bool is_atom_level_linear = false;
  /// It can be called with unknown atoms. A tuple that it leaves out is then false whatever they become.
  bool gives_partial_answers = false;

  // These promise that value invention ends.

  /// Output positions with finitely many values.
  std::set<std::size_t> finite_outputs;
  /// The output takes only values that occur in the input.
  Bounds within_input;
  /// The output is no longer than the input.
  Bounds no_longer;
  /// The output is a natural number, and no greater than the input.
  Bounds no_greater;
  /// Finitely many inputs give any one output.
  bool has_finite_fiber = false;
};

enum class InputKind : std::uint8_t { kTerm, kPredicate };

struct Declaration {
  bool is_predicate(std::size_t position) const {
    return position < inputs.size() && inputs[position] == InputKind::kPredicate;
  }

  std::string name;
  std::vector<InputKind> inputs;
  /// Whether any number of terms may follow `inputs`.
  bool is_variadic = false;
  /// Without a value, it answers with tuples of the length that the external atom has.
  std::optional<std::uint32_t> output_arity;
  Properties properties;
  /// Whether its answers have certificates. These speak of the atoms of one query, so they cannot be cached.
  bool certifies = false;
  /// Whether several threads may call it at once. It must then make no term but a small integer.
  bool is_reentrant = false;
};

enum class Truth : std::uint8_t { kNo, kYes, kUnknown };

struct InputAtom {
  Symbol atom;
  Truth truth = Truth::kNo;
  /// Whether it is true in every query of this ground external atom.
  bool is_fact = false;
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
  /// The outputs that the ground program asks for; none while it is being grounded.
  std::span<const grounder::SourceCall::Output> grounded_outputs;
};

/// Literals that never all hold for the inputs of one call.
struct SourceNogood {
  using Output = boost::container::small_vector<Symbol, 2>;

  boost::container::small_vector<std::pair<Symbol, bool>, 4> atoms;
  boost::container::small_vector<std::pair<Output, bool>, 1> outputs;
};

/// A circuit that says for which other values of a query's atoms the answer stays the same. A nogood can name
/// only one conjunction of inputs, and this can cover exponentially many of those.
///
/// Variable 0 is true, the atoms follow in their order, and then the gates.
struct Certificate {
  /// Each is the conjunction of literals with lower variables.
  solver::JaggedArray<solver::Literal> gates;
  /// These hold for the query, and the answer is the same wherever they do.
  std::vector<solver::Literal> conditions;
};

/// What one call gives: output tuples, and perhaps nogoods.
class Answer {
 public:
  explicit Answer(std::uint32_t arity) : tuples_(arity) {}

  /// A tuple given several times has the best of its values. Throws a `SourceError` for a wrong arity.
  void add(Tuple tuple, Truth truth = Truth::kYes);
  /// It must follow from the source's own answers, since the solver may ignore it.
  void learn(SourceNogood nogood) {
    nogoods_.reserve(4);
    nogoods_.push_back(std::move(nogood));
  }

  void certify(Certificate certificate) { certificate_ = std::move(certificate); }

  Truth truth_of(Tuple tuple) const {
    const grounder::Row row = tuples_.find(tuple);
    return row == grounder::kNoRow ? Truth::kNo : truths_[row];
  }
  /// Those that are true or unknown.
  const grounder::TupleSet& tuples() const { return tuples_; }
  const std::vector<SourceNogood>& nogoods() const { return nogoods_; }

  const std::optional<Certificate>& certificate() const { return certificate_; }

 private:
  std::optional<Certificate> certificate_;
  grounder::TupleSet tuples_;
  boost::container::small_vector<Truth, 8> truths_;
  std::vector<SourceNogood> nogoods_;
};

/// A source has failed. The run ends with this message at the external atom.
class SourceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What gives an external atom its meaning.
class Source {
 public:
  explicit Source(Declaration declaration) : declaration_(std::move(declaration)) {}
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  const Declaration& declaration() const { return declaration_; }

  /// Must give the same answer to the same query. May throw a `SourceError`.
  virtual void evaluate(const Query& query, Answer& answer) = 0;

 private:
  Declaration declaration_;
};

}  // namespace hexane::hex
