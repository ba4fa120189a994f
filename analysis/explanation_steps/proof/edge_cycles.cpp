#include "analysis/explanation_steps/proof/edge_cycles.hpp"

#include <deque>
#include <map>

namespace hexane::analysis::steps {

std::vector<std::vector<Node>> find_edge_cycles(const Trail& trail, const std::vector<Node>& edges) {
  Setting& setting = trail.graph().setting();
  const auto end_of = [&](Node edge, std::size_t which) {
    return setting.symbols.arguments(trail.graph().nodes()[edge].atom)[which];
  };
  std::multimap<Symbol, Node> true_edges;  // by where they start
  for (const Node edge : edges) {
    if (trail.holds(Literal::positive(edge))) {
      true_edges.emplace(end_of(edge, 0), edge);
    }
  }
  const auto shortest_cycle = [&](Node last) {
    std::map<Symbol, Node> reached_by{{end_of(last, 1), last}};
    for (std::deque open{end_of(last, 1)}; !reached_by.contains(end_of(last, 0)); open.pop_front()) {
      if (open.empty()) {
        return std::vector<Node>();
      }
      for (auto [next, end] = true_edges.equal_range(open.front()); next != end; ++next) {
        setting.effort.spend(1);
        if (reached_by.emplace(end_of(next->second, 1), next->second).second) {
          open.push_back(end_of(next->second, 1));
        }
      }
    }
    std::vector<Node> cycle{last};
    while (reached_by.at(end_of(cycle.back(), 0)) != last) {
      cycle.push_back(reached_by.at(end_of(cycle.back(), 0)));
    }
    std::ranges::reverse(cycle);
    return cycle;
  };

  std::vector<std::vector<Node>> cycles;
  setting.effort.spend(edges.size());
  for (const Node edge : edges) {
    std::vector<Node> cycle = trail.holds({edge, false}) ? std::vector<Node>() : shortest_cycle(edge);
    if (!cycle.empty() && trail.holds({edge, true})) {
      return {std::move(cycle)};
    }
    if (!cycle.empty()) {
      cycles.push_back(std::move(cycle));
    }
  }
  return cycles;
}

}  // namespace hexane::analysis::steps
