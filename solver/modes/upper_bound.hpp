#pragma once

#include <utility>
#include <vector>

#include "solver/definitions.hpp"

namespace hexane::solver {

/// Requires a sum to be below a value that keeps falling, in the solutions that have a guard.
class UpperBound {
 public:
  UpperBound(Solver& solver, const LinearSum& sum, Literal guard)
      : solver_(solver), guard_(guard), limit_(sum.constant + sum.span()) {
    std::vector<WeightedLiteral> terms = sum.terms;
    terms.push_back({guard, sum.span() + 1});
    constraint_ = solver.add_weight_constraint(std::move(terms), 2 * sum.span() + 1);
  }

  void require_below(Weight value) {
    if (value <= limit_) {
      solver_.reduce_capacity(constraint_, limit_ - (value - 1));
      limit_ = value - 1;
    }
  }

  /// Another bound takes its place. It still holds, but no longer slows the propagation.
  void lift() { solver_.drop_weight_constraint(constraint_); }

  /// Makes the guard false for good.
  void retire() {
    solver_.add_nogood({guard_});
    solver_.drop_weight_constraint(constraint_);
  }

 private:
  Solver& solver_;
  Literal guard_;
  Weight limit_;
  WeightConstraintRef constraint_{};
};

}  // namespace hexane::solver
