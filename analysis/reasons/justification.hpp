#pragma once

#include <cstdint>
#include <vector>

#include "analysis/reasons/relevance.hpp"
#include "grounder/completion/dependency_graph.hpp"
#include "hex/unit.hpp"

namespace hexane::analysis {

/// Generalises from an answer set: finds atoms whose values alone keep the program consistent.
///
/// Each constraint needs a false literal, and fragile atoms need their values. A true atom then needs a
/// rule that founds it, and a false one a reason for each of its rules not to fire. Whatever the atoms that
/// are never needed become, the rest of the program extends these values to an answer set.
class Justification {
 public:
  Justification(const hex::Unit& unit, const Relevance& relevance);

  /// By atom, for the unit's current solution.
  const std::vector<bool>& needed_atoms();

 private:
  using Literal = grounder::Literal;
  static constexpr std::uint32_t kNever = ~0U;

  bool holds(Literal literal) const { return unit_.solver().assignment().is_true(unit_.image(literal)); }
  void estimate_costs();
  void find_derivations();
  void fire(std::uint32_t rule, std::vector<solver::Variable>& derived);
  void need(Literal literal);
  void justify(Literal atom);
  void justify_support(std::uint32_t rule, Literal atom);
  void justify_silence(const grounder::Rule& rule);
  void freeze(grounder::DependencyGraph::Component component);

  const hex::Unit& unit_;
  const grounder::GroundProgram& program_;
  const Relevance& relevance_;
  grounder::DependencyGraph graph_;
  solver::JaggedArray<std::uint32_t> rules_of_;                            // by head atom
  solver::JaggedArray<std::pair<std::uint32_t, solver::Weight>> uses_of_;  // by positive body atom
  solver::JaggedArray<solver::Variable> atoms_of_;                         // by component
  std::vector<std::uint32_t> constraints_;
  std::vector<float> cost_if_false_;  // by atom: about how many inputs it takes to keep it false
  std::vector<float> cost_if_true_;

  std::vector<solver::Weight> missing_;  // by rule
  std::vector<std::uint32_t> support_;   // by atom: the rule that first derived it
  std::vector<std::uint32_t> rank_;      // by atom: when
  std::vector<bool> is_needed_;
  std::vector<bool> is_frozen_;  // by component
  std::vector<solver::Variable> open_;
};

}  // namespace hexane::analysis
