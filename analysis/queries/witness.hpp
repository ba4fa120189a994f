#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/queries/circuit.hpp"
#include "analysis/reasons/dependencies.hpp"
#include "analysis/reasons/derivations.hpp"
#include "solver/search/local_search.hpp"

namespace hexane::analysis {

/// Generalises an answer set of a subprogram: with its guesses fixed, what is left is a circuit over the
/// inputs that says when the same guesses still give an answer set.
///
/// An atom outside every cycle is *computed* from its rules. Any other is *frozen*: it keeps its value, on
/// the condition that its rules still agree. With a head cycle or a source, all that they read must stay as
/// it is.
class WitnessGeneraliser {
 public:
  using Literal = grounder::Literal;

  /// `positions` has, for each input of the program, its place among the `atom_count` atoms of the query.
  WitnessGeneraliser(const hex::Unit& unit, std::vector<std::size_t> positions, std::size_t atom_count);

  /// For which inputs there is an answer set with the `goal` literals, as the unit's current one is.
  hex::Certificate generalise(solver::Literals goal);

  /// Gives `search` the rules that the guesses could keep from firing. Those that only the input keeps from
  /// it are soft: each costs the circuit a condition.
  void describe_guesses(solver::LocalSearch& search) const;

 private:
  bool is_computed(Literal atom) const;
  void classify_atoms();
  void find_needed_atoms(solver::Literals goal);
  Literal value(Literal literal) const {
    return values_[literal.variable()].with_sign(literal.is_positive());
  }
  Literal value_of_body(const grounder::Rule& rule);
  Literal compute(Literal atom);
  void freeze(Literal atom);
  void keep(Literal literal) { circuit_.require(value(literal).with_sign(unit_.holds(literal))); }
  void require_false_body(const grounder::Rule& rule);

  const hex::Unit& unit_;
  const grounder::GroundProgram& program_;
  std::vector<std::size_t> positions_;
  std::size_t atom_count_;
  Dependencies graph_;
  solver::JaggedArray<std::uint32_t> successors_;
  Derivations derivations_;
  // By atom.
  std::vector<bool> is_computed_;
  std::vector<bool> is_guess_;
  std::vector<bool> follows_input_;

  /// The atoms that can matter to `goal_`, each after those it depends on.
  std::vector<Literal> needed_;
  std::optional<std::vector<Literal>> goal_;

  Circuit circuit_{0};
  std::vector<Literal> values_;  // by atom, in the circuit
  bool has_derivations_ = false;
  std::vector<Literal> parts_;
  std::vector<Literal> failures_;
};

}  // namespace hexane::analysis
