#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "hex/units/rule_atoms.hpp"

namespace hexane::hex {

/// A part of a program that is grounded and solved by itself, with the atoms of earlier units as its input.
struct EvaluationUnit {
  /// Without the constraints that classical negation implies; these are among the statements.
  grounder::ast::Program program;
  /// By statement, its position in the `RuleIndex`.
  std::vector<std::size_t> rules;
  /// The units whose predicates it reads.
  std::set<std::size_t> predecessors;
  std::set<Signature> defined;
  /// What later units read or show, of its own predicates and those before it.
  std::set<Signature> passed_on;
  /// Its external atoms that the program was split for. They read earlier units only.
  std::set<grounder::Location> splitting_atoms;
};

/// Before which external atoms to split, among those that invent values from guesses and lie on no cycle.
enum class Splitting : bool {
  kNonmonotonic,
  kExpensive,  ///< only those whose outputs take exponentially many calls to bound
};

/// The units of a program. Two rules share one if they depend on the same splitting atoms, so each constraint
/// is in the earliest unit that can check it.
class EvaluationGraph {
 public:
  /// The atoms of `open` predicates count as guesses.
  EvaluationGraph(const grounder::ast::Program& program, Splitting splitting, SourceRegistry& sources,
                  const std::set<Signature>& open = {});

  /// There is at least one. Each comes after its predecessors, and the last one has what is shown.
  const std::vector<EvaluationUnit>& units() const { return units_; }
  /// The unit with all weak constraints, if there are any.
  std::optional<std::size_t> cost_unit() const { return cost_unit_; }
  const RuleIndex& index() const { return index_; }

 private:
  void add_rule(std::size_t position, std::size_t unit, std::map<Signature, std::size_t>& owners);
  void add_heuristics(std::map<Signature, std::size_t>& owners);
  void pass_on(const std::map<Signature, std::size_t>& owners);

  RuleIndex index_;
  std::vector<EvaluationUnit> units_;
  std::optional<std::size_t> cost_unit_;
};

/// A quick test that spares most programs the graph.
bool may_split(const grounder::ast::Program& program);

}  // namespace hexane::hex
