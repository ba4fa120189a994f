#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/assignment.hpp"
#include "solver/proof/derivation.hpp"
#include "solver/propagator.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::solver {

/// Keeps the edges whose conditions are true from forming a cycle.
///
/// When an edge from u to v becomes true, it searches the true edges from v on. Reaching u is a conflict,
/// and an open edge back to u becomes false. A search backwards from u does as well, so if one way is long,
/// it tries the other. A path that grows at either end then takes linear time.
class Acyclicity final : public Propagator {
 public:
  using Node = std::uint32_t;
  struct Edge {
    Node from = 0;
    Node to = 0;
    Literal condition;
    /// What an `Observer` or a proof hears it called.
    std::uint32_t name = 0;
  };

  /// Call it outside a search.
  void add(std::span<const Edge> edges, Solver& solver);

  void on_true(std::uint32_t edge) override { news_.push_back(edge); }
  void propagate(Solver& solver) override;

 private:
  using EdgeId = std::uint32_t;

  /// This keeps one call linear in the graph, and so quick to stop. Beyond it, a call only looks for
  /// conflicts.
  bool has_worked_enough() const { return work_ > patience_; }
  /// Returns false at a cycle.
  bool search_from(EdgeId start, Solver& solver);
  /// The same in the current direction. It has no value if it would have to pass more than so many edges.
  std::optional<bool> search_briefly(EdgeId start, std::size_t most_work, Solver& solver);
  // The ends of an edge, in the current direction.
  Node tail(EdgeId edge) const { return is_backward_ ? edges_[edge].to : edges_[edge].from; }
  Node head(EdgeId edge) const { return is_backward_ ? edges_[edge].from : edges_[edge].to; }
  /// An edge that lies on a cycle of true edges.
  std::optional<EdgeId> find_cyclic_edge(const Assignment& assignment) const;
  /// Puts the way from `start` to `last` into `cycle_`, and its conditions into `conditions_`. Returns their
  /// step.
  ProofStep trace_cycle(EdgeId start, EdgeId last, const Solver& solver);

  std::vector<Edge> edges_;
  JaggedArray<EdgeId> leaving_;  // by node: only the edges that can be on a cycle
  JaggedArray<EdgeId> entering_;
  std::vector<bool> is_watched_;  // by edge
  /// The edges that have become true since the last search. Some may have been undone.
  std::deque<EdgeId> news_;

  bool is_backward_ = false;
  std::uint64_t search_count_ = 0;
  std::vector<std::uint64_t> reached_in_;  // by node: the last search that has reached it
  std::vector<EdgeId> reached_by_;         // by node
  std::vector<Node> queue_;
  std::size_t work_ = 0;  // in this call
  std::size_t patience_ = 0;
  std::vector<EdgeId> cycle_;
  std::vector<Literal> conditions_;
};

}  // namespace hexane::solver
