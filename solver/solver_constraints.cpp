// Adding variables and constraints between calls.

#include <algorithm>
#include <cstdint>
#include <utility>

#include "solver/integers/integers.hpp"
#include "solver/proof/proof.hpp"
#include "solver/solver.hpp"

namespace hexane::solver {

namespace {
/// Far below one bump, so that ranks only break ties.
constexpr double kActivityPerRank = 1e-13;
}  // namespace

Solver::Solver(Options options) : options_(std::move(options)), random_(options_.seed) {
  graph_.assignment().assign(add_variable(true), {});
  if (!options_.techniques.short_aggregate_reasons) {
    graph_.weights().give_full_reasons();
  }
  if (options_.techniques.are_eager) {
    graph_.weights().treat_all_as_long();
  }
  if (options_.is_audited) {
    audit_ = std::make_unique<Audit>();
  }
  if (proof() != nullptr) {
    analysis_.list_resolved();
  }
}

Literal Solver::add_variable(bool first_sign) {
  // A seed adds up to two ranks.
  constexpr double kNoise = 2 * kActivityPerRank / static_cast<double>(std::minstd_rand::max());
  order_.add_variable(options_.seed == 0 ? 0 : kNoise * static_cast<double>(random_()));
  using Signs = Steering::FirstSigns;
  if (const Signs signs = options_.steering.first_signs; signs != Signs::kAsAdded) {
    first_sign =
        signs == Signs::kRandom ? random_() > std::minstd_rand::max() / 2 : signs == Signs::kPositive;
  }
  phases_.add_variable(first_sign);
  return Literal::positive(graph_.add_variable());
}

void Solver::aim_at(const std::vector<bool>& signs) {
  return_to_universal_level();
  phases_.aim_at(signs);
}

void Solver::follow(std::vector<Advice> advice) {
  return_to_universal_level();
  domain_heuristic_ = std::make_unique<DomainHeuristic>(std::move(advice), assignment(), order_);
}

void Solver::rank(Variable variable, double rank) {
  order_.raise(variable, kActivityPerRank * rank);
}

void Solver::open_scope(Literals inputs, std::stop_token cancel) {
  assert(scope_.guard() == kTrue && "scopes do not nest");
  scope_ = {add_variable(), inputs, std::move(cancel)};
  before_scope_ = statistics_;
}

void Solver::begin_step(bool extends) {
  analysis_.expect_similar_inputs();
  schedule_ = schedule_.for_next_step(extends);
}

void Solver::close_scope() {
  const Scope closed = std::exchange(scope_, {});
  std::ranges::for_each(closed.switches(), [&](Literal on) { add_nogood({on}); });
}

void Solver::add_nogood(Literals nogood, std::span<const Multiple> sum) {
  if (proof() != nullptr) {
    proof()->lemma(nogood, sum);
  }
  add_known_nogood(nogood);
}

void Solver::add_known_nogood(Literals nogood) {
  assert(std::ranges::all_of(nogood,
                             [&](Literal one) { return one.variable() < assignment().variable_count(); }));
  if (audit_) {
    audit_->on_nogood(nogood, "an added nogood");
  }
  scratch_.assign(nogood.begin(), nogood.end());
  return_to_universal_level();
  if (is_inconsistent_ || !normalise(scratch_)) {
    return;
  }
  if (scratch_.empty()) {
    is_inconsistent_ = true;
  } else if (scratch_.size() == 1 && options_.observer != nullptr) {
    late_units_.add(~scratch_[0]);
  } else if (scratch_.size() == 1) {
    graph_.assignment().assign(~scratch_[0], {});
    is_inconsistent_ = !graph_.propagate(conflict_);
  } else {
    graph_.nogoods().add(scratch_, 0);
  }
}

WeightConstraintRef Solver::add_weight_constraint(std::vector<WeightedLiteral> terms, Weight capacity,
                                                  ProofStep source) {
  return_to_universal_level();
  Weight used = 0;
  for (const auto& [literal, weight] : terms) {
    used += assignment().is_true(literal) ? weight : 0;
  }
  std::erase_if(terms, [&](const WeightedLiteral& term) { return assignment().is_assigned(term.literal); });
  const WeightConstraintRef constraint = graph_.weights().add(terms, capacity);
  if (audit_) {
    audit_->on_weight_constraint(constraint, std::move(terms), capacity);
  }
  reduce_capacity(constraint, used, source);
  return constraint;
}

void Solver::reduce_capacity(WeightConstraintRef constraint, Weight amount, ProofStep source) {
  assert(amount >= 0 && "what was learned must still hold");
  if (proof() != nullptr) {
    proof()->note_source(constraint, source);
  }
  if (audit_) {
    audit_->on_reduced_capacity(constraint, amount);
  }
  return_to_universal_level();
  if (counters_.reduce_capacity(constraint, amount)) {
    return;
  }
  graph_.weights().reduce_capacity(constraint, amount);
  is_inconsistent_ = is_inconsistent_ || !graph_.weights().imply(constraint, graph_.assignment()) ||
                     !graph_.propagate(conflict_);
}

void Solver::give_counters_to(WeightConstraintRef constraint) {
  return_to_universal_level();
  if (!is_inconsistent_) {
    counters_.add(constraint, graph_.weights().remove(constraint, assignment()));
    options_.techniques.note_act(&Techniques::counters);
  }
}

void Solver::inprocess() {
  if (counting_.is_due(statistics_.conflicts)) {
    counting_.take_turn(inputs_);
    return;
  }
  const std::uint64_t conflicts = schedule_.take_inprocessing();
  propagators_.inprocess(*this);
  if (options_.techniques.counters) {
    for (const WeightConstraintRef constraint :
         graph_.weights().find_busy(conflicts, assignment(), options_.techniques)) {
      give_counters_to(constraint);
    }
  }
  if (options_.techniques.invariants) {
    prove_invariants(propagations());
  }
}

void Solver::add_propagator(std::unique_ptr<Propagator> propagator) {
  return_to_universal_level();
  propagators_.add(std::move(propagator));
}

Integers& Solver::integers() {
  if (integers_ == nullptr) {
    auto propagator = std::make_unique<Integers>(*this);
    integers_ = propagator.get();
    add_propagator(std::move(propagator));
  }
  return *integers_;
}

void Solver::return_to_universal_level() {
  if (assignment().current_level() != kUniversalLevel) {
    floor_ = kUniversalLevel;
    backtrack(kUniversalLevel);
    is_inconsistent_ = is_inconsistent_ || !late_units_.assign_all(graph_.assignment(), conflict_) ||
                       !graph_.propagate(conflict_);
  }
}

// Drops repeated and universally true literals. Returns false if the nogood can never be violated.
bool Solver::normalise(std::vector<Literal>& nogood) const {
  std::ranges::sort(nogood);
  std::size_t kept = 0;
  for (const Literal literal : nogood) {
    if (assignment().is_universally_true(~literal) || (kept > 0 && nogood[kept - 1] == ~literal)) {
      return false;
    }
    if (!assignment().is_universally_true(literal) && (kept == 0 || nogood[kept - 1] != literal)) {
      nogood[kept++] = literal;
    }
  }
  nogood.resize(kept);
  return true;
}

}  // namespace hexane::solver
