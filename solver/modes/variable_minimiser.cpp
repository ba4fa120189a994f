#include "solver/modes/variable_minimiser.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace hexane::solver {

VariableMinimiser::VariableMinimiser(Optimisation& whole, std::size_t priority, bool is_last_use)
    : whole_(whole),
      solver_(whole.solver),
      integers_(solver_.integers()),
      priority_(priority),
      variable_(whole.objective[priority].variable.value()),
      constant_(whole.objective[priority].constant),
      guard_(solver_.add_switch()),
      random_(solver_.options().seed) {
  if (is_last_use) {
    solver_.add_scoped_nogood(std::array{~guard_});
  }
  require_better();
}

Progress VariableMinimiser::run() {
  constexpr double kFirstTurn = 100'000;
  constexpr double kGrowth = 1.3;
  const OptimisationOptions& options = whole_.options;
  const Techniques& techniques = solver_.options().techniques;
  double share = 1;  // the effort of a turn of neighbourhoods, by that of a turn of branch and bound
  leap();
  for (double effort = techniques.threshold(kFirstTurn, 1); is_open(); effort *= kGrowth) {
    branch_and_bound_turn(static_cast<std::uint64_t>(effort));
    if (options.guesses && techniques.neighbourhoods) {
      const Weight before = best_;
      neighbourhood_turn(static_cast<std::uint64_t>(share * effort));
      share = std::clamp(best_ < before ? 2 * share : share / 2, 0.1, 4.0);
    }
    is_stopped_ =
        is_stopped_ || (is_open() && solver_.propagations() - whole_.first_propagations > options.effort);
  }
  if (is_stopped_) {
    return Progress::kStopped;
  }
  if (options.on_lower_bound && options.strategy != OptimisationStrategy::kBranchAndBound) {
    whole_.incumbent.offer_bound(priority_, best_ + constant_, options.on_lower_bound);
  }
  return Progress::kExhausted;
}

void VariableMinimiser::keep_optimal() {
  solver_.add_nogood({guard_});
  integers_.add_at_least(solver_.scope().guard(), -variable_, -best_);
}

// What was learned under the guard stays true, since it only ever asks for more.
void VariableMinimiser::require_better() {
  if (const Weight best = whole_.incumbent.cost(priority_) - constant_; best < best_) {
    best_ = best;
    integers_.add_at_least(guard_, -variable_, 1 - best_);
  }
}

void VariableMinimiser::take_outcome(Outcome outcome) {
  is_proved_ = outcome == Outcome::kNoSolution;
  if (outcome == Outcome::kSolution) {
    is_stopped_ = !whole_.take_solution();
    solver_.aim_at(whole_.best);
  }
  require_better();
}

// The gain that it asks for doubles with each success, and halves with each failure.
void VariableMinimiser::leap() {
  constexpr std::uint64_t kConflicts = 100;
  int hard_attempts = 0;
  for (Weight gain = 2; is_open() && gain > 1 && hard_attempts < 3;) {
    const Literal is_far_better = solver_.add_switch();
    integers_.add_at_least(is_far_better, -variable_, gain - best_);
    const Weight before = best_;
    const Outcome outcome = solver_.solve_briefly(std::array{guard_, is_far_better}, kConflicts);
    take_outcome(outcome == Outcome::kSolution ? outcome : Outcome::kOutOfEffort);
    solver_.add_nogood({is_far_better});
    gain = outcome == Outcome::kSolution ? 2 * std::min(before - best_, kLargestValue / 2) : gain / 2;
    hard_attempts += outcome == Outcome::kOutOfEffort ? 1 : 0;
  }
}

void VariableMinimiser::branch_and_bound_turn(std::uint64_t effort) {
  constexpr std::uint64_t kEffortBetweenNews = 100'000;
  constexpr int kSolutionsBeforeLeap = 16;
  int solutions = 0;
  solver_.aim_at(whole_.best);
  for (const std::uint64_t end = solver_.propagations() + effort;
       is_open() && solver_.propagations() <= end;) {
    const std::uint64_t left = end - solver_.propagations();
    const Outcome outcome = solver_.solve(
        std::array{guard_}, whole_.incumbent.is_shared() ? std::min(left, kEffortBetweenNews) : left);
    take_outcome(outcome);
    if (outcome == Outcome::kSolution && ++solutions % kSolutionsBeforeLeap == 0) {
      leap();
    }
  }
}

void VariableMinimiser::neighbourhood_turn(std::uint64_t effort) {
  constexpr double kSizeFactor = 1.05;
  constexpr std::uint64_t kFirstConflicts = 50;
  constexpr unsigned kPercentOfWindows = 60;
  constexpr unsigned kPercentByAtoms = 10;
  for (const std::uint64_t end = solver_.propagations() + effort;
       is_open() && solver_.propagations() <= end;) {
    Neighbourhood& neighbourhood = neighbourhoods_[random_() % 100 < kPercentOfWindows ? 0 : 1];
    std::vector<Literal> kept = choose_kept(neighbourhood);
    solver_.aim_at(whole_.best);
    Outcome outcome = Outcome::kOutOfEffort;
    if (kept.empty() || random_() % 100 < kPercentByAtoms) {
      if (!whole_.neighbourhoods) {
        whole_.neighbourhoods.emplace(solver_, whole_.options.guesses());
      }
      outcome = whole_.neighbourhoods->attempt(whole_.best, std::array{guard_});
    } else {
      kept.push_back(guard_);
      outcome = solver_.solve_briefly(kept, kFirstConflicts + failures_);
      failures_ = outcome == Outcome::kSolution ? failures_ / 2 : failures_ + 1;
      if (outcome != Outcome::kSolution) {
        neighbourhood.size =
            std::min(0.9, outcome == Outcome::kNoSolution ? neighbourhood.size * kSizeFactor
                                                          : neighbourhood.size / kSizeFactor);
        outcome = solver_.is_inconsistent() ? Outcome::kNoSolution : Outcome::kOutOfEffort;
      }
    }
    take_outcome(outcome);
    if (effort-- == 0) {
      break;  // an attempt may have no propagation at all
    }
  }
}

std::vector<Literal> VariableMinimiser::choose_kept(const Neighbourhood& neighbourhood) {
  const std::vector<Weight>& values = whole_.best_values;
  std::vector<std::uint32_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, random_);
  const auto count = static_cast<std::size_t>(neighbourhood.size * static_cast<double>(order.size()));
  std::size_t first = 0;
  if (neighbourhood.is_window) {
    std::ranges::stable_sort(order, {}, [&](std::uint32_t variable) { return values[variable]; });
    const std::size_t centre = random_() % order.size();
    first = std::min(centre - std::min(centre, count / 2), order.size() - count);
  }
  std::vector<bool> is_free(order.size());
  std::ranges::for_each(std::span(order).subspan(first, count),
                        [&](std::uint32_t variable) { is_free[variable] = true; });

  const Assignment& assignment = solver_.graph().assignment();
  std::vector<Literal> kept;
  for (std::uint32_t from = 0; from < order.size(); ++from) {
    for (const auto& [weight, to, condition] :
         is_free[from] ? std::span<const Difference>() : integers_.differences(View::from_index(2 * from))) {
      if (!is_free[to.variable()] && !assignment.is_assigned(condition) &&
          whole_.best[condition.variable()] == condition.is_positive()) {
        kept.push_back(condition);
      }
    }
  }
  return kept;
}

}  // namespace hexane::solver
