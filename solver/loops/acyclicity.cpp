#include "solver/loops/acyclicity.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/solver.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::solver {

void Acyclicity::add(std::span<const Edge> edges) {
  edges_.insert(edges_.end(), edges.begin(), edges.end());
  Node node_count = 0;
  std::uint32_t literal_count = 0;
  Edges all;
  for (const auto& [from, to, condition] : edges_) {
    node_count = std::max({node_count, from + 1, to + 1});
    literal_count = std::max(literal_count, condition.index() + 1);
    all.emplace_back(from, to);
  }
  const std::vector<std::uint32_t> component = strong_components(node_count, all).of_node;
  Edges leaving;
  Edges by_condition;
  for (EdgeId edge = 0; edge < edges_.size(); ++edge) {
    if (const auto& [from, to, condition] = edges_[edge]; component[from] == component[to]) {
      leaving.emplace_back(from, edge);
      by_condition.emplace_back(condition.index(), edge);
    }
  }
  leaving_ = {node_count, leaving};
  by_condition_ = {literal_count, by_condition};
  reached_in_.resize(node_count);
  reached_by_.resize(node_count);
  seen_ = 0;
}

void Acyclicity::propagate(Solver& solver) {
  const Assignment& assignment = solver.assignment();
  work_ = 0;
  patience_ = solver.options().techniques.threshold(16 * edges_.size(), 0);
  for (const std::uint32_t end = assignment.size(); seen_ < end; ++seen_) {
    const std::uint32_t literal = assignment.trail()[seen_].index();
    for (const EdgeId edge : literal < by_condition_.size() ? by_condition_[literal] : std::span<EdgeId>()) {
      // A search for each of many new edges would be quadratic, and one pass over the graph finds any cycle.
      if (has_worked_enough()) {
        if (const std::optional<EdgeId> cyclic = find_cyclic_edge(assignment)) {
          search_from(*cyclic, solver);
        } else {
          seen_ = end;
        }
        return;
      }
      if (!search_from(edge, solver)) {
        return;
      }
    }
  }
}

void Acyclicity::backtrack(const Assignment& assignment) {
  seen_ = std::min(seen_, assignment.size());
}

// Breadth first, for short nogoods.
bool Acyclicity::search_from(EdgeId start, Solver& solver) {
  const Assignment& assignment = solver.assignment();
  const Node origin = edges_[start].from;
  const auto reach = [&](EdgeId edge) {
    if (std::exchange(reached_in_[edges_[edge].to], search_count_) != search_count_) {
      reached_by_[edges_[edge].to] = edge;
      queue_.push_back(edges_[edge].to);
    }
  };
  ++search_count_;
  queue_.clear();
  reach(start);
  for (std::size_t next = 0; next < queue_.size() && reached_in_[origin] != search_count_; ++next) {
    work_ += leaving_[queue_[next]].size();
    for (const EdgeId edge : leaving_[queue_[next]]) {
      const Literal condition = edges_[edge].condition;
      if (assignment.is_true(condition)) {
        reach(edge);
      } else if (edges_[edge].to == origin && !assignment.is_false(condition) && !has_worked_enough()) {
        trace_cycle(start, edge, solver);
        conditions_.pop_back();
        solver.imply(std::array{~condition}, conditions_);
      }
    }
  }
  if (reached_in_[origin] != search_count_) {
    return true;
  }
  trace_cycle(start, reached_by_[origin], solver);
  solver.learn(conditions_);
  return false;
}

void Acyclicity::trace_cycle(EdgeId start, EdgeId last, const Solver& solver) {
  cycle_.assign(1, last);
  while (cycle_.back() != start) {
    cycle_.push_back(reached_by_[edges_[cycle_.back()].from]);
  }
  std::ranges::reverse(cycle_);
  work_ += cycle_.size();
  conditions_.clear();
  std::ranges::for_each(cycle_, [&](EdgeId edge) { conditions_.push_back(edges_[edge].condition); });
  if (Observer* observer = solver.options().observer) {
    observer->on_cycle(cycle_, conditions_);
  }
}

std::optional<Acyclicity::EdgeId> Acyclicity::find_cyclic_edge(const Assignment& assignment) const {
  Edges true_edges;
  for (const auto& [from, to, condition] : edges_) {
    if (assignment.is_true(condition)) {
      true_edges.emplace_back(from, to);
    }
  }
  const std::vector<std::uint32_t> component = strong_components(leaving_.size(), true_edges).of_node;
  const auto found = std::ranges::find_if(edges_, [&](const Edge& edge) {
    return assignment.is_true(edge.condition) && component[edge.from] == component[edge.to];
  });
  return found == edges_.end() ? std::nullopt : std::optional(static_cast<EdgeId>(found - edges_.begin()));
}

}  // namespace hexane::solver
