#pragma once

#include <cstdint>

#include "solver/core/assignment.hpp"

namespace hexane::solver {

class Solver;

/// A source of nogoods that are too many to store in advance.
///
/// A propagator acts through `Solver::learn` and `Solver::imply`. Learned nogoods may be deleted, so it must
/// be able to give one again.
class Propagator {
 public:
  Propagator() = default;
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator() = default;

  /// Called when unit propagation and all propagators added earlier have nothing left to do.
  virtual void propagate(Solver& /*solver*/) {}

  /// Called on a complete assignment that all propagators added earlier accept.
  /// To reject it, learn a nogood that it violates.
  virtual void check(Solver& /*solver*/) {}

  /// Sees each nogood that conflict analysis learns.
  virtual void on_learned(Literals /*nogood*/, std::uint32_t /*glue*/) {}

  /// Called after levels were undone.
  virtual void backtrack(const Assignment& /*assignment*/) {}
};

}  // namespace hexane::solver
