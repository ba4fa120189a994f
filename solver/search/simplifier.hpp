#pragma once

#include <cstdint>

#include "solver/core/implication_graph.hpp"
#include "solver/techniques.hpp"

namespace hexane::solver {

/// Takes what holds for every input out of the stored nogoods, now and then.
class Simplifier {
 public:
  explicit Simplifier(const Techniques& techniques) : techniques_(techniques) {}

  /// Requires the universal level.
  void simplify_if_due(ImplicationGraph& graph) {
    Assignment& assignment = graph.assignment();
    if (techniques_.simplification && assignment.size() > simplified_size_ &&
        graph.propagations() >= techniques_.threshold(next_turn_, 0)) {
      const std::size_t size_before = graph.nogoods().word_count();
      graph.nogoods().simplify(assignment);
      if (graph.nogoods().word_count() < size_before) {
        techniques_.note_act(&Techniques::simplification);
      }
      simplified_size_ = assignment.size();
      // It waits for as many propagations as this took, so it never takes most of the time.
      next_turn_ = graph.propagations() + graph.nogoods().word_count() + 4ULL * assignment.variable_count();
    }
  }

 private:
  const Techniques& techniques_;
  std::uint32_t simplified_size_ = 0;
  std::uint64_t next_turn_ = 0;
};

}  // namespace hexane::solver
