#pragma once

#include <cstdint>
#include <stop_token>
#include <utility>
#include <vector>

#include "grounder/completion/dependency_graph.hpp"
#include "solver/preprocess/problem.hpp"
#include "solver/solver.hpp"

namespace hexane::grounder {

/// How to trace a nogood to its source statement.
enum class Tracing : std::uint8_t {
  kOff,
  kLabels,  ///< the nogoods stay as they are, and `CompletionLabels` says where they come from
};

struct CompletionLabels {
  struct Support {
    Literal atom;
    Literal body;
    std::uint32_t rule;
    bool is_optional;
  };

  /// How many conjunctions and thresholds the problem has once the rule is done.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> ends_by_rule;
  /// How many conjunctions it has once the atom's supports are done. For atom 0, the `#external` values are.
  std::vector<std::uint32_t> ends_by_atom;
  std::vector<Support> supports;
};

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
  CompletionLabels labels;
  /// The conjunctions with counted supports, which a proof must justify. Each has the atom that it is about,
  /// or `kTrue` if it follows by propagation.
  std::vector<std::pair<std::uint32_t, Literal>> unusual_nogoods;
};

/// By atom: whether the program states it as a fact.
std::vector<bool> find_facts(const GroundProgram& program);

ClarkCompletion clark_completion(const GroundProgram& program, const std::vector<bool>& is_fact,
                                 const DependencyGraph& graph, Tracing tracing,
                                 const solver::Options& options);

}  // namespace hexane::grounder
