// Propagation to a fixpoint, and the nogoods that arrive during the search.

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "solver/solver.hpp"

namespace hexane::solver {

bool Solver::propagate() {
  do {
    if (!propagate_units()) {
      return false;
    }
  } while (any_propagator_acts(&Propagator::propagate));
  return true;
}

bool Solver::propagate_units() {
  while (assert_late_units() && graph_.propagate(conflict_)) {
    if (pending_.empty()) {
      return true;
    }
    const bool is_consistent = integrate(pending_.front());
    pending_.pop_front();
    if (!is_consistent) {
      break;
    }
  }
  return false;
}

bool Solver::any_propagator_acts(void (Propagator::*step)(Solver&)) {
  const std::uint32_t size = assignment().size();
  for (const auto& propagator : propagators_) {
    std::invoke(step, *propagator, *this);
    if (assignment().size() != size || !pending_.empty()) {
      return true;
    }
  }
  return false;
}

void Solver::imply(Literals literals, Literals causes) {
  const Reason reason = graph_.assignment().record(causes);
  for (const Literal literal : literals) {
    if (!assignment().is_assigned(literal)) {
      graph_.assignment().assign(literal, reason);
    }
  }
}

bool Solver::integrate(Pending& pending) {
  std::vector<Literal>& nogood = pending.nogood;
  if (!normalise(nogood)) {
    return true;
  }
  if (nogood.empty()) {
    conflict_.clear();
    return false;
  }
  // The best watches are the literals that are not true, and then those that backtracking frees first.
  constexpr Level kNotTrue = std::numeric_limits<Level>::max();
  const auto true_since = [&](Literal literal) {
    return assignment().is_true(literal) ? assignment().level(literal) : kNotTrue;
  };
  const auto watched = nogood.begin() + (nogood.size() == 1 ? 1 : 2);
  std::ranges::partial_sort(nogood, watched, std::greater<>(), true_since);
  if (options_.observer != nullptr && assignment().is_true(nogood[0])) {
    conflict_ = nogood;
    return false;
  }
  if (nogood.size() == 1) {
    backjump_and_assert(nogood, kUniversalLevel, 1);
    return true;
  }

  const Level first = true_since(nogood[0]);
  const Level second = true_since(nogood[1]);
  std::uint32_t glue = pending.glue.value_or(0);
  if (!pending.glue) {
    glue = second == kNotTrue ? static_cast<std::uint32_t>(nogood.size())
                              : 1 + analysis_.glue_of(Literals(nogood).subspan(1));
    schedule_.on_given_nogood();
  }
  if (first > second && first > floor_ && !assignment().is_false(nogood[0])) {
    backjump_and_assert(nogood, second, glue);
    return true;
  }
  graph_.nogoods().add(nogood, glue);
  if (first == kNotTrue) {
    return true;
  }
  conflict_ = nogood;
  return false;
}

// Requires that all literals but the first are true on the levels up to `level`.
void Solver::backjump_and_assert(Literals nogood, Level level, std::uint32_t glue) {
  backtrack(std::max(level, floor_));
  if (nogood.size() == 1) {
    late_units_.push_back({~nogood[0]});
  } else {
    graph_.assignment().assign(~nogood[0], graph_.nogoods().add(nogood, glue));
  }
}

// A nogood of one literal has no watches, so it is asserted again whenever its level is undone.
bool Solver::assert_late_units() {
  for (; asserted_late_units_ < late_units_.size(); ++asserted_late_units_) {
    LateUnit& unit = late_units_[asserted_late_units_];
    if (assignment().is_false(unit.literal)) {
      conflict_ = {~unit.literal};
      return false;
    }
    imply({&unit.literal, 1}, {});
    unit.asserted_at = assignment().current_level();
  }
  return true;
}

}  // namespace hexane::solver
