#include "analysis/explanation_steps/proof/unfounded_loops.hpp"

#include "solver/support/strong_components.hpp"

namespace hexane::analysis::steps {

namespace {

/// By node: whether no chain of instances can derive it.
std::vector<bool> find_unfounded(const Trail& trail, const std::vector<InstanceId>& alive) {
  const InstanceGraph& graph = trail.graph();
  std::vector<bool> is_unfounded(graph.nodes().size());
  for (Node node = 0; node < is_unfounded.size(); ++node) {
    is_unfounded[node] = graph.nodes()[node].has_all_supports && !trail.holds({node, false});
  }
  std::vector<std::uint32_t> missing(graph.instances().size());
  std::vector<std::pair<Node, InstanceId>> needs;
  std::vector<InstanceId> ready;
  for (const InstanceId instance : alive) {
    for (const Literal atom : graph.body(instance).first(graph.instances()[instance].positive_count)) {
      if (is_unfounded[atom.variable()]) {
        needs.emplace_back(atom.variable(), instance);
        ++missing[instance];
      }
    }
    if (missing[instance] == 0) {
      ready.push_back(instance);
    }
  }
  const solver::JaggedArray<InstanceId> needers(is_unfounded.size(), needs);
  while (!ready.empty()) {
    const Literals heads = graph.heads(ready.back());
    ready.pop_back();
    for (const Literal head : heads) {
      if (is_unfounded[head.variable()]) {
        is_unfounded[head.variable()] = false;
        std::ranges::copy_if(needers[head.variable()], std::back_inserter(ready),
                             [&](InstanceId instance) { return --missing[instance] == 0; });
      }
    }
  }
  return is_unfounded;
}

}  // namespace

std::vector<std::vector<Node>> find_unfounded_loops(const Trail& trail) {
  const InstanceGraph& graph = trail.graph();
  std::vector<InstanceId> alive;
  for (InstanceId instance = 0; instance < graph.instances().size(); ++instance) {
    if (!graph.heads(instance).empty() && !trail.blocker(graph.body(instance))) {
      alive.push_back(instance);
    }
  }
  const std::vector<bool> is_unfounded = find_unfounded(trail, alive);
  solver::Edges edges;
  for (const InstanceId instance : alive) {
    for (const Literal head : graph.heads(instance)) {
      for (const Literal atom : graph.body(instance).first(graph.instances()[instance].positive_count)) {
        if (is_unfounded[head.variable()] && is_unfounded[atom.variable()]) {
          edges.emplace_back(head.variable(), atom.variable());
        }
      }
    }
  }
  if (edges.empty()) {
    return {};
  }

  // Only the loops that depend on no other. The rest may fall more simply once these are false.
  const auto [count, component] = solver::strong_components(static_cast<Node>(is_unfounded.size()), edges);
  std::vector<bool> is_dependent(count);
  for (const auto& [head, atom] : edges) {
    is_dependent[component[head]] = is_dependent[component[head]] || component[head] != component[atom];
  }
  std::vector<std::vector<Node>> loops(count);
  for (Node node = 0; node < is_unfounded.size(); ++node) {
    if (is_unfounded[node] && !is_dependent[component[node]]) {
      loops[component[node]].push_back(node);
    }
  }
  std::erase_if(loops, [](const std::vector<Node>& loop) { return loop.empty(); });
  return loops;
}

}  // namespace hexane::analysis::steps
