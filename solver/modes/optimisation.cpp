#include "solver/modes/optimisation.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/modes/core_guided.hpp"

namespace hexane::solver {

namespace {

constexpr std::uint64_t kFirstTurnEffort = 100'000;
/// How soon a search looks for a better bound from another thread.
constexpr std::uint64_t kEffortBetweenNews = 300'000;

/// Requires a sum to be below the best value so far, under a guard or for good.
class UpperBound {
 public:
  UpperBound(Solver& solver, const LinearSum& sum, bool is_permanent)
      : solver_(solver),
        guard_(is_permanent ? kTrue : solver.add_variable()),
        limit_(sum.constant + sum.span()) {
    std::vector<WeightedLiteral> terms = sum.terms;
    terms.push_back({guard_, sum.span() + 1});
    constraint_ = solver.add_weight_constraint(std::move(terms), 2 * sum.span() + 1);
  }

  Literal guard() const { return guard_; }

  void require_below(Weight value) {
    solver_.reduce_capacity(constraint_, limit_ - (value - 1));
    limit_ = value - 1;
  }

 private:
  Solver& solver_;
  Literal guard_;
  Weight limit_;
  WeightConstraintRef constraint_{};
};

/// Minimises one sum, starting from a known solution.
class SumMinimiser {
 public:
  /// `offer` passes the solver's solution to the incumbent.
  SumMinimiser(Solver& solver, const LinearSum& sum, std::size_t priority, Incumbent& incumbent,
               bool is_last_use, const OnSolution& offer)
      : solver_(solver),
        sum_(sum),
        priority_(priority),
        incumbent_(incumbent),
        best_(incumbent.cost(priority)),
        offer_(offer),
        bound_(solver, sum, is_last_use),
        cores_(solver, sum) {
    bound_.require_below(best_);
  }

  Progress run(OptimisationStrategy strategy) {
    std::uint64_t effort =
        strategy == OptimisationStrategy::kInterleaved ? kFirstTurnEffort : Solver::kUnlimited;
    for (; is_open(); effort += effort / 2) {
      if (strategy != OptimisationStrategy::kCoreGuided) {
        take_turn(effort, &SumMinimiser::branch_and_bound_step);
      }
      if (strategy != OptimisationStrategy::kBranchAndBound) {
        take_turn(effort, &SumMinimiser::core_guided_step);
      }
    }
    return is_stopped_ ? Progress::kStopped : Progress::kExhausted;
  }

  /// Leaves only the solutions that are optimal for this sum.
  void keep_optimal() {
    solver_.add_nogood({bound_.guard()});
    require_at_most(solver_, kTrue, sum_.terms, best_ - sum_.constant);
    // This follows, but a search could take exponentially long to find out what the cores know.
    if (cores_.lower_bound() > sum_.constant) {
      require_at_most(solver_, kTrue, cores_.remaining_terms(), best_ - cores_.lower_bound());
    }
  }

 private:
  bool is_open() const { return !is_stopped_ && !is_proved_ && cores_.lower_bound() < best_; }

  void take_turn(std::uint64_t effort, void (SumMinimiser::*step)(std::uint64_t)) {
    const std::uint64_t start = solver_.propagations();
    for (std::uint64_t spent = 0; is_open() && spent < effort; spent = solver_.propagations() - start) {
      (this->*step)(incumbent_.is_shared() ? std::min(effort - spent, kEffortBetweenNews) : effort - spent);
      if (const Weight best = incumbent_.cost(priority_); best < best_) {
        best_ = best;
        bound_.require_below(best_);
      }
    }
  }

  void branch_and_bound_step(std::uint64_t effort) {
    const Outcome outcome = solver_.solve(std::vector{bound_.guard()}, effort);
    is_proved_ = outcome == Outcome::kNoSolution;
    if (outcome == Outcome::kSolution) {
      take_solution();
    }
  }

  void core_guided_step(std::uint64_t effort) {
    if (cores_.step(effort) == Outcome::kSolution) {
      take_solution();
    }
    is_proved_ = cores_.is_exhausted();
  }

  void take_solution() { is_stopped_ = !offer_(); }

  Solver& solver_;
  const LinearSum& sum_;
  std::size_t priority_;
  Incumbent& incumbent_;
  Weight best_;
  const OnSolution& offer_;
  UpperBound bound_;
  CoreGuidedSearch cores_;
  bool is_proved_ = false;
  bool is_stopped_ = false;
};

}  // namespace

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

Progress optimise(Solver& solver, const Objective& objective, OptimisationStrategy strategy,
                  Afterwards afterwards, const OnSolution& on_solution, Incumbent* shared) {
  Incumbent own;
  Incumbent& incumbent = shared != nullptr ? *shared : own;
  const OnSolution offer = [&] {
    std::vector<Weight> costs;
    std::ranges::for_each(objective,
                          [&](const LinearSum& sum) { costs.push_back(sum.value(solver.assignment())); });
    return incumbent.offer(std::move(costs), on_solution);
  };
  if (solver.solve() == Outcome::kNoSolution) {
    return Progress::kExhausted;
  }
  if (!offer()) {
    return Progress::kStopped;
  }
  for (std::size_t priority = 0; priority < objective.size(); ++priority) {
    const bool is_last_use = priority + 1 == objective.size() && afterwards == Afterwards::kNothing;
    SumMinimiser minimiser(solver, objective[priority], priority, incumbent, is_last_use, offer);
    if (minimiser.run(strategy) == Progress::kStopped) {
      return Progress::kStopped;
    }
    if (!is_last_use) {
      minimiser.keep_optimal();
    }
  }
  return Progress::kExhausted;
}

}  // namespace hexane::solver
