#pragma once

#include <vector>

#include "solver/core/implication_graph.hpp"
#include "solver/counting/work.hpp"

namespace hexane::solver {

/// Tries single literals above some inputs, by propagation alone. The graph is on the input level as long as
/// this object lives, and on the universal level before and after.
class Probes {
 public:
  Probes(ImplicationGraph& graph, Literals inputs, Work& work, bool learns);
  Probes(const Probes&) = delete;
  Probes& operator=(const Probes&) = delete;
  ~Probes() { graph_.backtrack(kUniversalLevel); }

  /// Whether the inputs, with the `lemmas`, propagate to a conflict. Nothing more can be tried then.
  bool has_conflict() const { return has_conflict_; }
  bool has_failed() const { return has_failed_; }
  /// Nogoods that hold for every input: one for each literal that has failed.
  const std::vector<std::vector<Literal>>& lemmas() const { return lemmas_; }

  /// Calls `look` with all that an open literal implies. If that is a conflict, the literal has *failed*
  /// instead, and with `learns` it becomes false on the input level.
  template <typename Look>
  void suppose(Literal literal, const Look& look) {
    if (has_conflict_ || assignment_.is_assigned(literal)) {
      return;
    }
    const std::uint32_t start = assignment_.size();
    if (propagate_above(literal)) {
      look(assignment_.trail().subspan(start + 1));
      graph_.backtrack(kInputLevel);
    } else {
      rule_out(literal);
    }
  }

  /// Replaces each true literal from the level `lowest` up by its causes, for as long as it has any. It
  /// leaves out those that are universally true.
  std::vector<Literal> causes_of(std::vector<Literal> literals, Level lowest);

 private:
  bool propagate_above(Literal literal);
  void rule_out(Literal literal);

  ImplicationGraph& graph_;
  Assignment& assignment_ = graph_.assignment();
  Work& work_;
  std::vector<Literal> conflict_;
  std::vector<bool> is_seen_;  // by variable
  std::vector<std::vector<Literal>> lemmas_;
  bool learns_;
  bool has_failed_ = false;
  bool has_conflict_ = false;
};

}  // namespace hexane::solver
