#include "solver/modes/optimisation.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/modes/sum_minimiser.hpp"

namespace hexane::solver {

void bound_costs(Solver& solver, const Objective& objective, const std::vector<Weight>& bound,
                 Literal guard) {
  Literal is_tied = guard;  // the more important sums all reach their bounds
  for (std::size_t priority = 0; priority < std::min(objective.size(), bound.size()); ++priority) {
    const LinearSum& sum = objective[priority];
    const Weight room =
        std::clamp(bound[priority], sum.constant - 1, sum.constant + sum.span() + 1) - sum.constant;
    require_at_most(solver, is_tied, sum.terms, room);
    const std::array both{is_tied, solver.add_variable()};
    define_threshold(solver, both[1], sum.terms, room);
    is_tied = solver.add_variable();
    define_conjunction(solver, is_tied, both);
  }
}

bool Incumbent::offer(std::vector<Weight> costs, const OnSolution& on_better) {
  const std::scoped_lock lock(mutex_);
  if (wants_more_ && (!costs_ || costs < *costs_)) {
    costs_ = std::move(costs);
    wants_more_ = on_better();
  }
  return wants_more_;
}

Weight Incumbent::cost(std::size_t priority) {
  const std::scoped_lock lock(mutex_);
  return costs_.value()[priority];
}

std::vector<Weight> Incumbent::costs() {
  const std::scoped_lock lock(mutex_);
  return costs_.value();
}

void Incumbent::offer_bound(std::size_t priority, Weight lower, const OnLowerBound& on_higher) {
  const std::scoped_lock lock(mutex_);
  if (wants_more_ && bound_ < std::pair(priority, lower) && lower <= costs_.value()[priority]) {
    bound_ = {priority, lower};
    on_higher({*costs_, priority, lower});
  }
}

Progress optimise(Solver& solver, const Objective& objective, const OnSolution& on_solution,
                  const OptimisationOptions& options) {
  Incumbent own;
  Optimisation whole{solver, objective, on_solution, options,
                     options.shared != nullptr ? *options.shared : own};
  const Outcome first = solver.solve({}, options.effort);
  if (first == Outcome::kNoSolution) {
    return Progress::kExhausted;
  }
  if (first == Outcome::kOutOfEffort || !whole.take_solution()) {
    return Progress::kStopped;
  }
  for (std::size_t priority = 0; priority < objective.size(); ++priority) {
    const bool is_last_use = priority + 1 == objective.size() && options.afterwards == Afterwards::kNothing;
    SumMinimiser minimiser(whole, priority, is_last_use);
    if (minimiser.run() == Progress::kStopped) {
      return Progress::kStopped;
    }
    if (!is_last_use) {
      minimiser.keep_optimal();
    }
  }
  return Progress::kExhausted;
}

}  // namespace hexane::solver
