// Propagation to a fixpoint, and the nogoods that arrive during the search.

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "solver/proof/proof.hpp"
#include "solver/solver.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::solver {

bool Solver::propagate() {
  do {
    throw_if_stopped(options_.stop);
    if (has_conflict_ || !propagate_units()) {
      return false;
    }
  } while (propagators_.any_acts(&Propagator::propagate, *this, assignment()));
  if (audit_) {
    audit_->on_propagation(graph_);
  }
  return true;
}

bool Solver::propagate_units() {
  while (late_units_.assign_all(graph_.assignment(), conflict_) && graph_.propagate(conflict_)) {
    if (!propagators_.has_nogood()) {
      return true;
    }
    if (!integrate(propagators_.take_nogood())) {
      break;
    }
  }
  return false;
}

bool Solver::learn_now(Literals nogood, bool is_for_good) {
  const std::optional<std::uint32_t> glue = is_for_good ? std::optional(0U) : std::nullopt;
  if (has_conflict() || std::ranges::all_of(nogood, [&](Literal one) { return assignment().is_true(one); })) {
    propagators_.give(nogood, glue);
    return false;
  }
  // No backjump goes below the floor.
  const Level floor = std::exchange(floor_, assignment().current_level());
  has_conflict_ = !integrate({{nogood.begin(), nogood.end()}, glue}) ||
                  !late_units_.assign_all(graph_.assignment(), conflict_);
  floor_ = floor;
  return !has_conflict_;
}

bool Solver::propagate_now() {
  if (!has_conflict()) {
    has_conflict_ = !graph_.propagate(conflict_);
  }
  return !has_conflict();
}

void Solver::imply(Literals literals, Literals causes) {
  assert(std::ranges::all_of(causes, [&](Literal cause) { return assignment().is_true(cause); }));
  const Reason reason = causes.size() == 1 ? Reason{Reason::Kind::kBinary, causes[0].index()}
                                           : graph_.assignment().record(causes);
  for (const Literal literal : literals) {
    if (!assignment().is_assigned(literal)) {
      graph_.assignment().assign(literal, reason);
    }
  }
}

bool Solver::integrate(Propagators::GivenNogood given) {
  std::vector<Literal>& nogood = given.literals;
  if (audit_) {
    audit_->on_nogood(nogood, "a propagator's nogood");
  }
  // An earlier conflict may have undone it meanwhile.
  if (given.is_only_for_analysis) {
    conflict_ = std::move(nogood);
    return !std::ranges::all_of(conflict_, [&](Literal literal) { return assignment().is_true(literal); });
  }
  if (!normalise(nogood)) {
    if (proof() != nullptr) {
      proof()->forget(given.step);
    }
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
    backjump_and_assert(nogood, kUniversalLevel, 1, given.step);
    return true;
  }

  const Level first = true_since(nogood[0]);
  const Level second = true_since(nogood[1]);
  std::uint32_t glue = given.glue.value_or(0);
  if (!given.glue) {
    glue = second == kNotTrue ? static_cast<std::uint32_t>(nogood.size())
                              : 1 + analysis_.glue_of(Literals(nogood).subspan(1));
    schedule_.on_given_nogood();
  }
  if (first > second && first > floor_ && !assignment().is_false(nogood[0])) {
    backjump_and_assert(nogood, second, glue, given.step);
    return true;
  }
  graph_.nogoods().add(nogood, glue, given.step);
  if (first == kNotTrue) {
    return true;
  }
  conflict_ = nogood;
  return false;
}

// Requires that all literals but the first are true on the levels up to `level`.
void Solver::backjump_and_assert(Literals nogood, Level level, std::uint32_t glue, ProofStep step) {
  backtrack(std::max(level, floor_));
  assert(std::ranges::all_of(nogood.subspan(1), [&](Literal other) { return assignment().is_true(other); }));
  if (nogood.size() == 1) {
    late_units_.add(~nogood[0]);
  } else {
    graph_.assignment().assign(~nogood[0], graph_.nogoods().add(nogood, glue, step));
  }
}

}  // namespace hexane::solver
