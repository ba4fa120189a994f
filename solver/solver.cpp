// The search loop: the paper's Algorithm 1, with propagators for its steps (d) and (e).

#include "solver/solver.hpp"

#include <algorithm>
#include <utility>

#include "solver/proof/proof.hpp"

namespace hexane::solver {

Outcome Solver::solve(Literals inputs, std::uint64_t effort) {
  const bool is_open = start(inputs);
  if (options_.observer != nullptr) {
    return search_observed();
  }
  return is_open ? search(effort) : Outcome::kNoSolution;
}

Outcome Solver::solve_briefly(Literals inputs, std::uint64_t conflicts) {
  return start(inputs) ? search(kUnlimited, conflicts) : Outcome::kNoSolution;
}

// Returns false if no input has a solution.
bool Solver::start(Literals inputs) {
  inputs_.assign(scope_.inputs().begin(), scope_.inputs().end());
  inputs_.insert(inputs_.end(), inputs.begin(), inputs.end());
  return_to_universal_level();
  blamed_.clear();
  scope_.take_blame(blamed_);
  phases_.drop_target();
  return !is_inconsistent_;
}

Outcome Solver::search_observed() {
  if (is_inconsistent_ || !assume_inputs()) {
    options_.observer->on_conflict(graph_, {}, nullptr);
    return Outcome::kNoSolution;
  }
  floor_ = kInputLevel;
  const Outcome outcome = search(kUnlimited);
  if (outcome == Outcome::kSolution) {
    options_.observer->on_solution(graph_);
  }
  return outcome;
}

Outcome Solver::solve_preferring(Literals inputs, Literals preferred, std::uint64_t patience) {
  preferred_ = {preferred, statistics_.conflicts + patience};
  const Outcome outcome = solve(inputs);
  preferred_ = {};
  return outcome;
}

Outcome Solver::search(std::uint64_t effort, std::uint64_t conflicts) {
  const std::uint64_t propagations_before = propagations();
  const std::uint64_t conflicts_before = statistics_.conflicts;
  while (true) {
    scope_.throw_if_cancelled();
    if (!propagate()) {
      if (!resolve_conflict()) {
        counting_.on_outcome();
        return Outcome::kNoSolution;
      }
    } else if (schedule_.take_reduction()) {
      delete_nogoods();
    } else if ((schedule_.is_inprocessing_due() || counting_.is_due(statistics_.conflicts)) &&
               floor_ == kUniversalLevel) {
      inprocess();
      if (is_inconsistent_) {
        return Outcome::kNoSolution;
      }
    } else if (assignment().current_level() == kUniversalLevel) {
      simplifier_.simplify_if_due(graph_);
      forget_deleted_nogoods();
      if (!assume_inputs()) {
        return Outcome::kNoSolution;
      }
    } else if (assignment().is_complete()) {
      if (is_solution()) {
        schedule_.on_solution();
        counting_.on_outcome();
        return Outcome::kSolution;
      }
    } else if (propagations() - propagations_before > effort ||
               statistics_.conflicts - conflicts_before > conflicts) {
      return Outcome::kOutOfEffort;
    } else if (schedule_.take_restart(propagations())) {
      restart();
    } else {
      decide(revise_ ? revise_(choose_decision()) : choose_decision());
    }
  }
}

void Solver::delete_nogoods() {
  const std::uint32_t kept_glue = options_.techniques.threshold(NogoodStore::kCoreGlue, 0);
  if (graph_.nogoods().reduce(graph_.assignment(), kept_glue) > 0) {
    options_.techniques.note_act(&Techniques::deletion);
  }
  forget_deleted_nogoods();
}

void Solver::forget_deleted_nogoods() {
  if (proof() == nullptr) {
    return;
  }
  if (const auto steps = graph_.nogoods().take_deleted_steps(); !steps.empty()) {
    proof()->keep_implied(assignment().trail().first(assignment().size_at(kUniversalLevel)));
    std::ranges::for_each(steps, [&](ProofStep step) { proof()->forget(step); });
  }
}

// The caller may add the blamed inputs as a nogood when what they rest on is gone.
void Solver::blame() {
  if (proof() != nullptr) {
    proof()->forget(std::exchange(blamed_step_, proof()->lemma(blamed_)));
  }
  scope_.take_blame(blamed_);
}

bool Solver::is_solution() {
  if (propagators_.any_acts(&Propagator::check, *this, assignment())) {
    return false;
  }
  if (audit_) {
    audit_->on_solution(assignment());
  }
  return true;
}

// Returns false if an input contradicts the universal level or another input.
bool Solver::assume_inputs() {
  assert(assignment().current_level() == kUniversalLevel);
  graph_.assignment().open_level();
  for (const Literal input : inputs_) {
    if (assignment().is_false(input)) {
      conflict_ = {~input};
      blamed_ = analysis_.resolve_to_inputs(conflict_);
      blamed_.push_back(input);
      blame();
      return false;
    }
    if (!assignment().is_true(input)) {
      graph_.assignment().assign(input, {});
    }
  }
  return true;
}

void Solver::check_limits() const {
  if (statistics_.conflicts - before_scope_.conflicts >= options_.steering.conflict_limit ||
      statistics_.restarts - before_scope_.restarts > options_.steering.restart_limit) {
    throw LimitReached();
  }
}

// Returns false if the conflict ends the search.
bool Solver::resolve_conflict() {
  ++statistics_.conflicts;
  if (audit_) {
    audit_->on_propagation(graph_);
    audit_->on_nogood(conflict_, "a conflict");
  }
  Level level = kUniversalLevel;
  for (const Literal literal : conflict_) {
    assert(assignment().is_true(literal) && "a conflict is a violated nogood");
    level = std::max(level, assignment().level(literal));
  }
  if (level <= kInputLevel) {
    if (options_.observer != nullptr) {
      options_.observer->on_conflict(graph_, conflict_, nullptr);
    }
    is_inconsistent_ = level == kUniversalLevel;
    blamed_ = analysis_.resolve_to_inputs(conflict_);
    blame();
    return false;
  }
  if (level <= floor_) {
    return flip_decision(level);
  }
  backtrack(level);  // a propagator may find a conflict late
  if (options_.techniques.target_phases && !schedule_.expects_refutation()) {
    phases_.offer_target(assignment().trail().first(assignment().size_at(level - 1)));
    options_.techniques.note_act(&Techniques::target_phases);
  }
  const ConflictAnalysis::Learned& first = analysis_.first_uip(conflict_);
  const ConflictAnalysis::Learned& learned =
      options_.observer == nullptr ? first : options_.observer->choose_cut(graph_, first);
  if (options_.observer != nullptr) {
    options_.observer->on_conflict(graph_, conflict_, &learned);
  }
  if (audit_) {
    audit_->on_nogood(learned.nogood, "a learned nogood");
  }
  check_limits();
  if (domain_heuristic_) {
    domain_heuristic_->bump(learned.involved);
  }
  order_.bump(learned.involved, schedule_.activity_decay());
  schedule_.on_conflict(learned.glue);
  counting_.on_conflict(learned.involved.size());
  propagators_.on_learned(learned.nogood, learned.glue);
  backjump_and_assert(
      learned.nogood, learned.backjump_level, learned.glue,
      proof() == nullptr ? ProofStep::kNone : proof()->lemma(learned.nogood, {}, analysis_.resolved()));
  return true;
}

Literal Solver::choose_decision() {
  if (!options_.steering.may_decide) {
    throw LimitReached();
  }
  if (options_.observer != nullptr) {
    return options_.observer->decide(graph_);
  }
  if (const Literal literal = preferred_.next(assignment()); literal != kTrue) {
    return literal;
  }
  if (const Literal suggested = propagators_.suggest_decision(assignment()); suggested != kTrue) {
    return suggested;
  }
  if (domain_heuristic_) {
    return domain_heuristic_->choose(assignment(), phases_);
  }
  if (const double share = options_.steering.random_share;
      share > 0 && static_cast<double>(random_()) <= share * static_cast<double>(std::minstd_rand::max())) {
    auto variable = static_cast<Variable>(random_() % assignment().variable_count());
    while (assignment().is_assigned(Literal::positive(variable))) {
      variable = (variable + 1) % assignment().variable_count();
    }
    return phases_.choose(variable);
  }
  return phases_.choose(order_.most_active(assignment()));
}

void Solver::decide(Literal literal) {
  assert(assignment().current_level() >= kInputLevel && "the inputs come before all decisions");
  ++statistics_.decisions;
  graph_.assignment().open_level();
  graph_.assignment().assign(literal, {});
}

void Solver::restart() {
  ++statistics_.restarts;
  options_.techniques.note_act(&Techniques::restarts);
  Level level = std::max(floor_, kInputLevel);

  if (schedule_.take_rephase()) {
    backtrack(level);
    phases_.reset();
    options_.techniques.note_act(&Techniques::rephasing);
    return;
  }
  if (domain_heuristic_) {
    backtrack(level);
    return;
  }
  // Decisions that would be made again at once can stay.
  const double next = order_.activity(order_.most_active(assignment()));
  while (level < assignment().current_level() &&
         order_.activity(assignment().decision(level + 1).variable()) > next) {
    ++level;
  }
  backtrack(level);
}

void Solver::backtrack(Level level) {
  assert(level >= floor_ && "the flipped decisions of an enumeration stay");
  if (level >= assignment().current_level()) {
    return;
  }
  if (options_.observer != nullptr) {
    options_.observer->on_backtrack(graph_, level);
  }
  if (domain_heuristic_) {
    domain_heuristic_->backtrack(assignment(), level);
  }
  for (const Literal literal : assignment().trail().subspan(assignment().size_at(level))) {
    phases_.save(literal);
    order_.restore(literal.variable());
  }
  graph_.backtrack(level);
  has_conflict_ = false;
  preferred_.backtrack(statistics_.conflicts);
  late_units_.backtrack(level);
  propagators_.backtrack(assignment());
  if (audit_) {
    audit_->on_backtrack(assignment());
  }
  if (proof() != nullptr) {
    proof()->backtrack(level);
  }
}

}  // namespace hexane::solver
