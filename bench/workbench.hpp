#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/implication_graph.hpp"

namespace hexane::bench {

using solver::Literal;

/// An implication graph that is driven by hand, so that no search heuristic is measured with it.
struct Workbench {
  std::vector<Literal> add_variables(std::int64_t count) {
    std::vector<Literal> added;
    for (; count > 0; --count) {
      added.push_back(Literal::positive(graph.add_variable()));
    }
    return added;
  }

  void add_nogood(const std::vector<Literal>& nogood) { graph.nogoods().add(nogood, 0); }

  /// Assigns `literals` on a new level and propagates. Returns false on a conflict.
  bool assume(solver::Literals literals) {
    graph.assignment().open_level();
    for (const Literal literal : literals) {
      graph.assignment().assign(literal, {});
    }
    return graph.propagate(conflict);
  }

  solver::ImplicationGraph graph;
  std::vector<Literal> conflict;
};

}  // namespace hexane::bench
