#include "solver/modes/optimisation.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/modes/sum_minimiser.hpp"
#include "solver/modes/variable_minimiser.hpp"

namespace hexane::solver {

std::vector<Weight> costs_of(const Objective& objective, const Solver& solver) {
  std::vector<Weight> costs;
  for (const LinearSum& sum : objective) {
    costs.push_back(sum.value(solver.assignment()) +
                    (sum.variable ? solver.existing_integers()->value(*sum.variable) : 0));
  }
  return costs;
}

void bound_costs(Solver& solver, const Objective& objective, const std::vector<Weight>& bound,
                 Literal guard) {
  Literal is_tied = guard;  // the more important sums all reach their bounds
  for (std::size_t priority = 0; priority < std::min(objective.size(), bound.size()); ++priority) {
    const LinearSum& sum = objective[priority];
    if (sum.variable) {
      const Weight most = narrowed(WideWeight{bound[priority]} - sum.constant);
      solver.integers().add_at_least(is_tied, -*sum.variable, -most);
      if (priority + 1 < std::min(objective.size(), bound.size())) {
        const std::array both{is_tied, solver.integers().literal_for(*sum.variable, most)};
        is_tied = solver.add_variable();
        define_conjunction(solver, is_tied, both);
      }
      continue;
    }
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
  // A first schedule that just follows the order of the variables can be ten times too long.
  constexpr std::uint64_t kConflictsOfDispatching = 20;
  const bool dispatches =
      solver.options().techniques.dispatching && !objective.empty() && objective[0].variable;
  if (dispatches) {
    solver.integers().dispatch(kConflictsOfDispatching);
    solver.options().techniques.note_act(&Techniques::dispatching);
  }
  const Outcome first = solver.solve({}, options.effort);
  if (dispatches) {
    solver.integers().dispatch(0);
  }
  if (first == Outcome::kNoSolution) {
    return Progress::kExhausted;
  }
  if (first == Outcome::kOutOfEffort || !whole.take_solution()) {
    return Progress::kStopped;
  }
  for (std::size_t priority = 0; priority < objective.size(); ++priority) {
    const bool is_last_use = priority + 1 == objective.size() && options.afterwards == Afterwards::kNothing;
    const auto minimise = [&](auto minimiser) {
      const Progress progress = minimiser.run();
      if (progress == Progress::kExhausted && !is_last_use) {
        minimiser.keep_optimal();
      }
      return progress;
    };
    if ((objective[priority].variable
             ? minimise(VariableMinimiser(whole, priority, is_last_use))
             : minimise(SumMinimiser(whole, priority, is_last_use))) == Progress::kStopped) {
      return Progress::kStopped;
    }
  }
  return Progress::kExhausted;
}

}  // namespace hexane::solver
