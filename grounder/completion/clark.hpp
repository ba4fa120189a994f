#pragma once

#include <cstdint>
#include <stop_token>
#include <vector>

#include "grounder/completion/dependency_graph.hpp"
#include "solver/preprocess/problem.hpp"

namespace hexane::grounder {

/// Whether each use of a rule can be traced to its source statement.
enum class Tracing : bool { kOff, kOn };

/// A rule as a support for those of its heads that lie in one cyclic component.
struct LoopSupport {
  std::uint32_t rule;
  DependencyGraph::Component component;
  /// The body is true, and no head outside the component is, unless the rule is a choice.
  Literal applies;
};

/// Clark's completion: an atom is true if a rule derives it, and false if no rule supports it.
/// The program's atoms are the problem's first variables.
struct ClarkCompletion {
  solver::Problem problem;
  std::vector<LoopSupport> loop_supports;
  /// With tracing, by origin: the statement's rules are in force only while this literal is true.
  std::vector<Literal> selectors;
  /// With tracing, by atom: the selectors of all its rules are true.
  std::vector<Literal> tags;
};

/// By atom: whether the program states it as a fact. With tracing, facts are rules like any other.
std::vector<bool> find_facts(const GroundProgram& program, Tracing tracing);

ClarkCompletion clark_completion(const GroundProgram& program, const std::vector<bool>& is_fact,
                                 const DependencyGraph& graph, Tracing tracing, const std::stop_token& stop);

}  // namespace hexane::grounder
