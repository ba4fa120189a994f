#include "analysis/explanation_steps/proof/odd_cycle.hpp"

#include <deque>
#include <set>

#include "solver/support/strong_components.hpp"

namespace hexane::analysis::steps {

namespace {

std::set<InstanceId> instances_in(const Proof& proof, const std::vector<InferenceId>& inferences) {
  std::set<InstanceId> instances;
  for (const InferenceId number : inferences) {
    const Inference& inference = proof[number];
    if (inference.cause.kind == Cause::Kind::kRule || inference.cause.kind == Cause::Kind::kOnlySupport) {
      instances.insert(inference.cause.subject);
    }
    std::ranges::for_each(inference.premises,
                          [&](const Premise& premise) { instances.insert(premise.blocked); });
  }
  instances.erase(Premise::kNoInstance);
  return instances;
}

}  // namespace

// Each atom has two literals here, for an even and an odd number of `not` on the way to it. An odd cycle
// leads from the one to the other.
std::vector<Symbol> find_odd_cycle(const Proof& proof, const std::vector<InferenceId>& inferences) {
  const InstanceGraph& graph = proof.deduction().trail().graph();
  solver::Edges edges;
  for (const InstanceId instance : instances_in(proof, inferences)) {
    if (graph.heads(instance).empty() || graph.instances()[instance].schema->other_constraint != nullptr) {
      return {};
    }
    for (const Literal head : graph.heads(instance)) {
      for (const Literal part : graph.body(instance)) {
        edges.emplace_back(head.index(), part.index());
        edges.emplace_back((~head).index(), (~part).index());
      }
    }
  }
  const auto size = static_cast<std::uint32_t>(2 * graph.nodes().size());
  const std::vector<std::uint32_t> component = solver::strong_components(size, edges).of_node;
  const auto on_cycle = std::ranges::find_if(
      edges, [&](const auto& edge) { return component[edge.first] == component[edge.first ^ 1U]; });
  if (on_cycle == edges.end()) {
    return {};
  }
  const solver::JaggedArray<std::uint32_t> successors(size, edges);
  const std::uint32_t start = on_cycle->first;
  std::map<std::uint32_t, std::uint32_t> predecessor{{start, start}};
  for (std::deque open{start}; !predecessor.contains(start ^ 1U); open.pop_front()) {
    std::ranges::copy_if(successors[open.front()], std::back_inserter(open), [&](std::uint32_t next) {
      return predecessor.try_emplace(next, open.front()).second;
    });
  }
  std::vector<Symbol> cycle;
  for (std::uint32_t index = start ^ 1U; index != start;) {
    index = predecessor[index];
    cycle.push_back(graph[Literal::from_index(index)].atom);
  }
  std::ranges::reverse(cycle);
  return cycle;
}

}  // namespace hexane::analysis::steps
