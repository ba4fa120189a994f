#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "solver/definitions.hpp"
#include "solver/proof/proof.hpp"

namespace hexane::solver {

/// Requires a sum to be below a value that keeps falling, in the solutions that have a guard.
class UpperBound {
 public:
  /// For a proof, `from_costs` says that the sum is at most its `scale` times the costs. It is not needed for
  /// the costs themselves, nor for a guard that has no definition there.
  UpperBound(Solver& solver, const LinearSum& sum, Literal guard, std::optional<Derivation> from_costs = {})
      : solver_(solver),
        guard_(guard),
        limit_(sum.constant + sum.span()),
        from_costs_(std::move(from_costs)) {
    std::vector<WeightedLiteral> terms = sum.terms;
    terms.push_back({guard, sum.span() + 1});
    constraint_ = solver.add_weight_constraint(std::move(terms), 2 * sum.span() + 1);
    sum_ = solver.proof() != nullptr ? std::optional(sum) : std::nullopt;
  }

  /// `on_costs` is the step that bounds these.
  void require_below(Weight value, ProofStep on_costs = ProofStep::kNone) {
    if (value <= limit_) {
      const Weight before = std::exchange(limit_, value - 1);
      solver_.reduce_capacity(constraint_, before - limit_, prove(on_costs));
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
  ProofStep prove(ProofStep on_costs) {
    Proof* const proof = solver_.proof();
    if (proof == nullptr || !from_costs_ || !sum_) {
      return on_costs;
    }
    Derivation why{from_costs_->sum};
    why.sum.push_back({on_costs, from_costs_->scale});
    proof->forget(std::exchange(step_, proof->inequality(guard_, sum_->terms, limit_ - sum_->constant, why)));
    return step_;
  }

  Solver& solver_;
  Literal guard_;
  Weight limit_;
  WeightConstraintRef constraint_{};
  std::optional<Derivation> from_costs_;
  std::optional<LinearSum> sum_;
  ProofStep step_ = ProofStep::kNone;
};

}  // namespace hexane::solver
