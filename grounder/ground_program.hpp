#pragma once

#include <boost/container/flat_map.hpp>

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "grounder/constraints/constraint.hpp"
#include "grounder/rule_list.hpp"
#include "grounder/source_access.hpp"
#include "grounder/symbols/symbol_table.hpp"
#include "grounder/symbols/tuple_set.hpp"

namespace hexane::grounder {

/// Sums of weights must stay below this, which leaves the solver room to compute with them.
inline constexpr Weight kMaxWeightSum = Weight{1} << 61;

/// The highest weight or priority that clasp reads.
inline constexpr std::int64_t kMaxClaspNumber = 0x7FFFFFFF;

/// If the statements have several steps: how many rows a predicate had before each step that added some.
struct Births {
  /// The step that has made the row.
  std::uint32_t of(Row row) const {
    const auto next = std::ranges::upper_bound(step_starts, row, {}, &std::pair<Row, std::uint32_t>::first);
    return next == step_starts.begin() ? 0 : std::prev(next)->second;
  }

  std::vector<std::pair<Row, std::uint32_t>> step_starts;
};

/// The atoms of one predicate that may be true.
struct Extension {
  Tuple arguments(Row row) const {
    return Tuple(cells).subspan(std::size_t{row} * signature.arity, signature.arity);
  }
  Literal literal(Row row) const { return row < literals.size() ? literals[row] : kTrue; }

  Signature signature;
  Row size = 0;
  std::vector<Symbol> cells;
  /// The rows past its end are facts.
  std::vector<Literal> literals;
  bool is_shown = false;
  Births births;
  /// Whether only facts had named the predicate when it got its extension.
  bool is_only_given = false;
};

struct NamedLiteral {
  Symbol name;
  Literal literal;
};

/// An atom of which one argument is a sum. It has no literal, and is computed for each answer set.
struct Total {
  Name predicate{};
  /// The other arguments, and the sum's position among all.
  std::vector<Symbol> key;
  std::size_t position = 0;
  /// Whether there is such an atom.
  Literal condition;
  std::vector<WeightedLiteral> parts;
  bool is_shown = false;
  /// It may have this in the place of the parts. Several totals can then come to the same atom.
  Symbol formula;
};

/// An `#external` atom. It has its value only if no rule derives it.
struct ExternalDeclaration {
  /// In aspif's numbering.
  enum class Value : std::uint8_t { kFree, kAssumedTrue, kAssumedFalse };

  NamedLiteral atom;
  Value value = Value::kAssumedFalse;
  Origin origin = kNoOrigin;
};

struct Heuristic {
  /// In aspif's numbering.
  static constexpr std::array<std::string_view, 6> kModifiers{"level", "sign", "factor",
                                                              "init",  "true", "false"};

  Literal atom;
  std::uint32_t modifier = 0;
  std::int64_t value = 0;
  std::int64_t priority = 0;
  Literal condition;
};

/// A number of a weak constraint or a `#heuristic` that clasp does not read.
struct WideNumber {
  std::string_view role;
  std::int64_t value = 0;
  Location location;
};

/// A source with ground inputs. A replacement atom stands for each output tuple that a rule asks for.
struct SourceCall {
  struct Output {
    std::vector<Symbol> tuple;
    Literal replacement;
  };

  SourceUse use{};
  Name source{};
  std::vector<Symbol> inputs;
  std::vector<Output> outputs;
  /// The atoms of the input predicates, facts included.
  std::vector<NamedLiteral> input_atoms;
  Location location;
  Origin origin = kNoOrigin;
  bool is_query = false;
};

struct GroundProgram {
  Literal add_atom() { return Literal::positive(atom_count++); }
  /// In the aspif that it was read from, or else in the one that is printed. It is 0 if the reader has made
  /// it up.
  std::uint32_t number_in_aspif(solver::Variable atom) const {
    return numbers_in_file.empty() ? atom : atom < numbers_in_file.size() ? numbers_in_file[atom] : 0;
  }
  bool comes_from_constraint(const Rule& rule) const {
    return rule.origin < is_constraint.size() && is_constraint[rule.origin];
  }

  /// Includes the atom of `kTrue`.
  solver::Variable atom_count = 1;
  /// By atom. Only a program from aspif has these.
  std::vector<std::uint32_t> numbers_in_file;
  RuleList rules;
  /// By origin.
  std::vector<Location> locations;
  /// By origin, as far as it is known: whether the statement is a constraint. The bounds of a choice give
  /// ground constraints too.
  std::vector<bool> is_constraint;

  std::vector<Extension> extensions;
  /// No term is here twice, or is also an atom of a shown extension.
  std::vector<NamedLiteral> shown_terms;
  /// Only `DirectTotals` makes these.
  std::vector<Total> totals;
  /// By priority, the highest first.
  boost::container::flat_map<std::int64_t, std::vector<WeightedLiteral>, std::greater<>> costs;
  std::optional<std::vector<Literal>> projection;
  /// Those of `#project atom.`, facts included.
  std::vector<NamedLiteral> projected_atoms;
  std::vector<ExternalDeclaration> externals;
  std::vector<Heuristic> heuristics;
  std::vector<Constraint> constraints;
  /// Each constraint that is kept back is a kind of its own.
  std::vector<std::shared_ptr<const ConstraintKind>> own_kinds;
  /// The text of each `#theory`.
  std::vector<std::string_view> theories;
  /// The first at each place.
  std::vector<WideNumber> wide_numbers;

  /// Replacement atoms need no rule: the solver guesses them. A call stays at its address.
  std::deque<SourceCall> calls;
  /// For each open atom, an atom without rules that says "it is given as a fact" and supports it.
  std::vector<NamedLiteral> inputs;
};

/// Throws an `InputError` if the instance has no meaning.
void add_constraint(Constraint constraint, GroundProgram& program, const SymbolTable& symbols);

/// Calls `visit` with each atom whose signature `is_wanted`, and its literal.
template <typename IsWanted, typename Visit>
void for_each_atom(const GroundProgram& program, SymbolTable& symbols, const IsWanted& is_wanted,
                   const Visit& visit) {
  for (const Extension& atoms : program.extensions) {
    const Row size = is_wanted(atoms.signature) ? atoms.size : 0;
    for (Row row = 0; row < size; ++row) {
      visit(symbols.atom(atoms.signature, atoms.arguments(row)), atoms.literal(row));
    }
  }
}

}  // namespace hexane::grounder
