#include "analysis/trace/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace hexane::analysis {

bool Trace::apply(const Event& event, std::vector<Node>& trail) {
  if (const auto* node = std::get_if<Node>(&event)) {
    trail.push_back(*node);
  } else if (const auto* backjump = std::get_if<Backjump>(&event)) {
    trail.resize(backjump->trail_size);
  }
  return !std::holds_alternative<NextConflict>(event);
}

std::string Trace::text(const Node& node) const {
  return fmt::format("{}@{}{}", node.literal ? text(*node.literal) : "⊥", node.level,
                     node.nogood ? "/" + nogoods[*node.nogood].label : "");
}

Trace::Graph ancestors_of(const std::vector<Trace::Node>& tops, const std::vector<Trace::Node>& trail,
                          const Trace& trace,
                          const std::function<std::uint32_t(solver::Literal)>& position_of) {
  const auto causes_of = [&](const Trace::Node& node) {
    std::vector<std::uint32_t> positions;
    for (const solver::Literal literal :
         node.nogood ? solver::Literals(trace.nogoods[*node.nogood].literals) : solver::Literals()) {
      if (node.literal != ~literal) {
        positions.push_back(position_of(literal));
      }
    }
    std::ranges::sort(positions);
    return positions;
  };
  std::map<std::uint32_t, Trace::Node> found;  // by position
  std::ranges::for_each(tops, [&](const Trace::Node& node) { found[node.position] = node; });
  for (auto entry = found.end(); entry != found.begin();) {
    std::ranges::for_each(causes_of((--entry)->second),
                          [&](std::uint32_t cause) { found[cause] = trail[cause]; });
  }
  Trace::Graph graph;
  std::vector<std::uint32_t> numbers(trail.size() + 1);
  for (const auto& [position, node] : found) {
    numbers[position] = static_cast<std::uint32_t>(graph.nodes.size());
    graph.nodes.push_back(node);
    std::ranges::transform(causes_of(node), std::back_inserter(graph.causes.emplace_back()),
                           [&](std::uint32_t cause) { return numbers[cause]; });
  }
  return graph;
}

// Going back along the trail, a node is one if all paths to the conflict that are still open lead through
// it.
std::vector<std::uint32_t> find_implication_points(const Trace::Conflict& conflict) {
  const auto& [nodes, causes] = conflict.graph;
  std::vector<std::uint32_t> points;
  std::set<std::uint32_t> open{static_cast<std::uint32_t>(nodes.size() - 1)};
  while (!open.empty()) {
    const std::uint32_t latest = open.extract(std::prev(open.end())).value();
    if (open.empty() && nodes[latest].literal) {
      points.push_back(latest);
    }
    std::ranges::copy_if(causes[latest], std::inserter(open, open.end()),
                         [&](std::uint32_t cause) { return nodes[cause].level == conflict.level; });
  }
  return points;
}

void for_each_resolvent(const Trace::Conflict& conflict,
                        const std::function<void(std::uint32_t, const std::set<std::uint32_t>&)>& visit) {
  const auto& causes = conflict.graph.causes;
  std::set<std::uint32_t> resolvent(causes.back().begin(), causes.back().end());
  for (const std::uint32_t pivot : conflict.pivots) {
    resolvent.erase(pivot);
    resolvent.insert(causes[pivot].begin(), causes[pivot].end());
    visit(pivot, resolvent);
  }
}

}  // namespace hexane::analysis
