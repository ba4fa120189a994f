#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/assignment.hpp"

namespace hexane::solver {

class Solver;

/// A source of nogoods that are too many to store in advance.
///
/// A propagator hears of literals through `Solver::watch`, and acts through `Solver::learn` and
/// `Solver::imply`. Learned nogoods may be deleted, so it must be able to give one again. Each solver has its
/// own propagators.
class Propagator {
 public:
  Propagator() = default;
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator() = default;

  /// A watched literal has become true. `tag` is that of the watch. It may only take note.
  virtual void on_true(std::uint32_t /*tag*/) {}
  /// The same when that is undone, in the opposite order.
  virtual void on_undone(std::uint32_t /*tag*/) {}

  /// Called when unit propagation and all propagators added earlier have nothing left to do.
  virtual void propagate(Solver& /*solver*/) {}

  /// Called on a complete assignment that all propagators added earlier accept.
  /// To reject it, learn a nogood that it violates. To let the search go on, add a variable.
  virtual void check(Solver& /*solver*/) {}

  /// The causes of a literal that it has implied with a `tag` in their place. They must be true, and come
  /// before it on the trail. It is called only if conflict analysis needs them, and then once.
  virtual std::vector<Literal> explain(Literal /*implied*/, std::uint32_t /*tag*/,
                                       const Assignment& /*assignment*/) {
    return {};
  }

  /// An unassigned literal for the next decision, or `kTrue` to leave that to the solver.
  virtual Literal suggest_decision(const Assignment& /*assignment*/) { return kTrue; }

  /// Called between conflicts, ever more rarely. It may add constraints, as between calls.
  virtual void inprocess(Solver& /*solver*/) {}

  /// Sees each nogood that conflict analysis learns.
  virtual void on_learned(Literals /*nogood*/, std::uint32_t /*glue*/) {}

  /// Called after levels were undone.
  virtual void backtrack(const Assignment& /*assignment*/) {}
};

}  // namespace hexane::solver
