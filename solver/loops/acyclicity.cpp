#include "solver/loops/acyclicity.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/proof/proof.hpp"
#include "solver/solver.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::solver {

void Acyclicity::add(std::span<const Edge> edges, Solver& solver) {
  edges_.insert(edges_.end(), edges.begin(), edges.end());
  is_watched_.resize(edges_.size());
  Node node_count = 0;
  Edges all;
  for (const Edge& edge : edges_) {
    node_count = std::max({node_count, edge.from + 1, edge.to + 1});
    all.emplace_back(edge.from, edge.to);
  }
  const std::vector<std::uint32_t> component = strong_components(node_count, all).of_node;
  Edges leaving;
  Edges entering;
  for (EdgeId edge = 0; edge < edges_.size(); ++edge) {
    if (component[edges_[edge].from] != component[edges_[edge].to]) {
      continue;
    }
    leaving.emplace_back(edges_[edge].from, edge);
    entering.emplace_back(edges_[edge].to, edge);
    if (!is_watched_[edge]) {
      is_watched_[edge] = true;
      solver.watch(edges_[edge].condition, *this, edge);
    }
  }
  leaving_ = {node_count, leaving};
  entering_ = {node_count, entering};
  reached_in_.resize(node_count);
  reached_by_.resize(node_count);
}

void Acyclicity::propagate(Solver& solver) {
  const Assignment& assignment = solver.assignment();
  work_ = 0;
  patience_ = solver.options().techniques.threshold(16 * edges_.size(), 0);
  for (; !news_.empty(); news_.pop_front()) {
    if (!assignment.is_true(edges_[news_.front()].condition)) {
      continue;
    }
    // A search for each of many new edges would be quadratic, and one pass over the graph finds any cycle.
    if (has_worked_enough()) {
      if (const std::optional<EdgeId> cyclic = find_cyclic_edge(assignment)) {
        search_from(*cyclic, solver);
      } else {
        news_.clear();
      }
      return;
    }
    if (!search_from(news_.front(), solver)) {
      return;
    }
  }
}

bool Acyclicity::search_from(EdgeId start, Solver& solver) {
  for (auto most_work = solver.options().techniques.threshold<std::size_t>(200, 1);; most_work *= 4) {
    for (const bool is_backward : {false, true}) {
      is_backward_ = is_backward;
      if (const std::optional<bool> has_no_cycle = search_briefly(start, most_work, solver)) {
        return *has_no_cycle;
      }
    }
  }
}

// Breadth first, for short nogoods.
std::optional<bool> Acyclicity::search_briefly(EdgeId start, std::size_t most_work, Solver& solver) {
  const Assignment& assignment = solver.assignment();
  const JaggedArray<EdgeId>& onward = is_backward_ ? entering_ : leaving_;
  const Node origin = tail(start);
  const std::size_t last_work = work_ + most_work;
  const auto reach = [&](EdgeId edge) {
    if (std::exchange(reached_in_[head(edge)], search_count_) != search_count_) {
      reached_by_[head(edge)] = edge;
      queue_.push_back(head(edge));
    }
  };
  ++search_count_;
  queue_.clear();
  reach(start);
  for (std::size_t next = 0; next < queue_.size() && reached_in_[origin] != search_count_; ++next) {
    if (work_ > last_work) {
      return std::nullopt;
    }
    work_ += onward[queue_[next]].size();
    for (const EdgeId edge : onward[queue_[next]]) {
      const Literal condition = edges_[edge].condition;
      if (assignment.is_true(condition)) {
        reach(edge);
      } else if (head(edge) == origin && !assignment.is_false(condition) && !has_worked_enough()) {
        if (const ProofStep step = trace_cycle(start, edge, solver); step != ProofStep::kNone) {
          solver.proof()->forget_with_level(step, assignment.current_level());
        }
        conditions_.erase(std::ranges::find(conditions_, condition));
        solver.imply(std::array{~condition}, conditions_);
      }
    }
  }
  if (reached_in_[origin] != search_count_) {
    return true;
  }
  const ProofStep step = trace_cycle(start, reached_by_[origin], solver);
  solver.learn(conditions_, step);
  return false;
}

ProofStep Acyclicity::trace_cycle(EdgeId start, EdgeId last, const Solver& solver) {
  cycle_.assign(1, last);
  while (cycle_.back() != start) {
    cycle_.push_back(reached_by_[tail(cycle_.back())]);
  }
  std::reverse(cycle_.begin(), is_backward_ ? cycle_.begin() : cycle_.end());
  work_ += cycle_.size();
  conditions_.clear();
  std::ranges::for_each(cycle_, [&](EdgeId edge) { conditions_.push_back(edges_[edge].condition); });
  Observer* const observer = solver.options().observer;
  std::vector<std::uint32_t> names;
  if (observer != nullptr || solver.proof() != nullptr) {
    std::ranges::for_each(cycle_, [&](EdgeId edge) { names.push_back(edges_[edge].name); });
  }
  if (observer != nullptr) {
    observer->on_clash(names, conditions_);
  }
  return solver.proof() == nullptr ? ProofStep::kNone : solver.proof()->cycle(names);
}

std::optional<Acyclicity::EdgeId> Acyclicity::find_cyclic_edge(const Assignment& assignment) const {
  Edges true_edges;
  for (const auto& [from, to, condition, name] : edges_) {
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
