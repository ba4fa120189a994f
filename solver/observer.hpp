#pragma once

#include "solver/search/conflict_analysis.hpp"

namespace hexane::solver {

/// Watches a search, and makes its decisions. It reads each propagation off the trail, so a search without an
/// observer pays only a test per decision and conflict.
///
/// An observed solver simplifies no nogood. It keeps all of decision level 0 on the input level, as the paper
/// does, and treats each violated nogood as a conflict.
class Observer {
 public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  /// Returns an unassigned literal.
  virtual Literal decide(ImplicationGraph& graph) = 0;
  /// May resolve further. The result must have one literal of the current level, and last until the next
  /// call.
  virtual const ConflictAnalysis::Learned& choose_cut(ImplicationGraph& graph,
                                                      const ConflictAnalysis::Learned& first_uip) = 0;
  /// `learned` is null on decision level 0, where the search ends.
  virtual void on_conflict(ImplicationGraph& graph, Literals conflict,
                           const ConflictAnalysis::Learned* learned) = 0;
  /// Called before the levels above `level` are undone.
  virtual void on_backtrack(ImplicationGraph& graph, Level level) = 0;
  virtual void on_solution(ImplicationGraph& graph) = 0;
  /// None of `atoms` can be true while all `causes` are.
  virtual void on_unfounded_set(Literals atoms, Literals causes) = 0;
  /// A propagator's constraints of these names clash, so their conditions cannot all be true.
  virtual void on_clash(std::span<const std::uint32_t> names, Literals conditions) = 0;
};

}  // namespace hexane::solver
