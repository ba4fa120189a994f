#include "solver/modes/later_priorities.hpp"

#include <algorithm>
#include <cstdint>

#include "solver/modes/sum_minimiser.hpp"

namespace hexane::solver {

LaterPriorities::LaterPriorities(Optimisation& whole, std::size_t open, Literal beats_best)
    : whole_(whole),
      solver_(whole.solver),
      open_(open),
      beats_best_(beats_best),
      neighbourhoods_(solver_, whole.options.guesses()),
      ceilings_(whole.objective.size()) {}

bool LaterPriorities::take_turn(double effort) {
  constexpr double kLeast = 0.1;
  constexpr double kMost = 2;
  solver_.options().techniques.note_act(&Techniques::later_priorities);
  const std::vector<Weight> before = whole_.incumbent.costs();
  const double part = share_ * effort / static_cast<double>(before.size() - open_ - 1);
  for (std::size_t priority = open_ + 1; priority < before.size(); ++priority) {
    if (!improve(priority, part)) {
      return false;
    }
  }
  steer_away_from_ceilings();
  share_ = std::clamp(whole_.incumbent.costs() < before ? 2 * share_ : share_ / 3, kLeast, kMost);
  return true;
}

void LaterPriorities::retire() {
  for (std::optional<Ceiling>& one : ceilings_) {
    if (one) {
      one->bound.retire();
    }
  }
}

bool LaterPriorities::improve(std::size_t priority, double effort) {
  const auto end = solver_.propagations() + static_cast<std::uint64_t>(effort);
  for (std::uint64_t overhead = 0; solver_.propagations() + overhead <= end;
       overhead += whole_.attempt_overhead()) {
    const std::vector<Literal> guards = better_at(priority, whole_.incumbent.costs());
    whole_.aim_below_best(whole_.objective[priority]);
    const Outcome outcome = neighbourhoods_.attempt(whole_.best, guards);
    if (outcome == Outcome::kNoSolution) {
      break;
    }
    if (outcome == Outcome::kSolution && !whole_.take_solution()) {
      return false;
    }
  }
  return true;
}

std::vector<Literal> LaterPriorities::better_at(std::size_t priority, const std::vector<Weight>& costs) {
  std::vector<Literal> guards{~beats_best_, ceiling(priority, costs[priority]).is_strict};
  for (std::size_t earlier = open_; earlier <= priority; ++earlier) {
    guards.push_back(ceiling(earlier, costs[earlier]).guard);
  }
  return guards;
}

const LaterPriorities::Ceiling& LaterPriorities::ceiling(std::size_t priority, Weight cost) {
  std::optional<Ceiling>& kept = ceilings_[priority];
  // A gain at an earlier priority can raise the cost, and what was learned under the lower one does not hold
  // then.
  if (kept && kept->cost < cost) {
    kept->bound.retire();
    kept.reset();
  }
  if (!kept) {
    const Literal guard = solver_.add_switch();
    const Literal is_strict = solver_.add_switch();
    LinearSum sum = whole_.objective[priority];
    sum.terms.push_back({is_strict, 1});
    solver_.add_nogood({is_strict, ~guard});
    kept.emplace(Ceiling{guard, is_strict, cost, {solver_, sum, guard}});
  }
  kept->cost = cost;
  kept->bound.require_below(cost + 1);
  return *kept;
}

// The other methods leave the switches open, and would decide them as they were last.
void LaterPriorities::steer_away_from_ceilings() {
  whole_.best.resize(solver_.assignment().variable_count());
  for (const std::optional<Ceiling>& one : ceilings_) {
    if (one) {
      for (const Literal on : {one->guard, one->is_strict}) {
        solver_.prefer(~on);
        whole_.best[on.variable()] = false;
      }
    }
  }
}

}  // namespace hexane::solver
