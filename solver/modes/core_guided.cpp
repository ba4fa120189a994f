#include "solver/modes/core_guided.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "solver/modes/exclusive_groups.hpp"
#include "solver/modes/shrink_core.hpp"
#include "solver/proof/proof.hpp"

namespace hexane::solver {

CoreGuidedSearch::CoreGuidedSearch(Solver& solver, const LinearSum& sum)
    : solver_(solver), lower_bound_(sum.constant), stratum_(std::numeric_limits<Weight>::max()) {
  for (const auto& [literal, weight] : sum.terms) {
    add_term({literal, weight});
  }
  lower_stratum();
}

void CoreGuidedSearch::add_term(Term term) {
  term_of_[term.literal.variable()] = static_cast<std::uint32_t>(terms_.size());
  terms_.push_back(term);
}

// If at most one of k terms can stay unpaid, k - 1 are paid for sure. Cores would find that out one by one.
void CoreGuidedSearch::pay_for_exclusive_groups() {
  constexpr std::uint64_t kEffort = 300'000;
  std::vector<Literal> unpaid;
  std::ranges::for_each(terms_, [&](const Term& term) { unpaid.push_back(~term.literal); });
  std::vector<ProofStep> aids;
  for (const std::vector<std::uint32_t>& group : find_exclusive_groups(solver_, unpaid, kEffort, aids)) {
    const auto weight_of = [&](std::uint32_t term) { return terms_[term].weight; };
    const Weight weight = weight_of(std::ranges::min(group, {}, weight_of));
    std::vector<Literal> members;
    for (const std::uint32_t term : group) {
      terms_[term].weight -= weight;
      members.push_back(terms_[term].literal);
    }
    lower_bound_ += weight * (std::ssize(group) - 1);
    const Literal all_paid = solver_.add_variable();
    define_conjunction(solver_, all_paid, members);
    add_term({all_paid, weight});
    solver_.options().techniques.note_act(&Techniques::exclusive_costs);
    if (Proof* proof = solver_.proof()) {
      std::ranges::transform(members, members.begin(), std::bit_not<>());
      members.push_back(all_paid);
      groups_in_proof_.push_back({proof->make_idle(proof->at_most_one(members)), weight});
    }
  }
  std::ranges::for_each(aids, [&](ProofStep aid) { solver_.proof()->forget(aid); });
}

Outcome CoreGuidedSearch::attempt(std::uint64_t effort) {
  if (!std::exchange(has_started_, true) && solver_.options().techniques.exclusive_costs) {
    pay_for_exclusive_groups();
  }
  if (std::exchange(needs_more_terms_, false)) {
    if (debts_.empty()) {
      lower_stratum();
    }
    settle_debts();
  }
  std::vector<Literal> unpaid;
  for (std::size_t term = 0; term < terms_.size(); ++term) {
    if (terms_[term].weight > 0 && solver_.assignment().is_universally_true(terms_[term].literal)) {
      pay({~terms_[term].literal});
    } else if (terms_[term].weight >= stratum_) {
      unpaid.push_back(~terms_[term].literal);
    }
  }
  if (pay_for_propagated_cores(unpaid)) {
    return Outcome::kNoSolution;
  }
  // With only some of the terms, the question can be much harder than with all.
  const auto conflicts = solver_.options().techniques.threshold<std::uint64_t>(2000, 0);
  const auto is_ignored = [&](const Term& term) { return term.weight > 0 && term.weight < stratum_; };
  const bool is_partial = !debts_.empty() || std::ranges::any_of(terms_, is_ignored);
  const Outcome outcome =
      is_partial ? solver_.solve_briefly(unpaid, conflicts) : solver_.solve(unpaid, effort);
  needs_more_terms_ = is_partial && outcome != Outcome::kNoSolution;
  if (outcome == Outcome::kNoSolution) {
    // Small cores give strong counters.
    const std::vector<Literal> core = shrink_core(solver_, {.per_member = 1000, .total = 100'000});
    is_exhausted_ = core.empty();
    if (!is_exhausted_) {
      solver_.add_scoped_nogood(core);
      pay(core);
    }
  }
  return outcome;
}

// A call of the solver propagates all inputs for one core, which is quadratic if there are many easy ones.
bool CoreGuidedSearch::pay_for_propagated_cores(Literals unpaid) {
  constexpr std::size_t kLargestCore = 4;
  const Techniques& techniques = solver_.options().techniques;
  if (!techniques.propagated_cores || unpaid.size() < techniques.threshold<std::size_t>(200, 0) ||
      attempts_to_wait_-- > 0) {
    return false;
  }
  const auto is_open = [&](Literal literal) { return terms_[term_of_.at(literal.variable())].weight > 0; };
  std::size_t paid = 0;
  for (const std::vector<Literal>& core : solver_.propagate_to_cores(unpaid)) {
    // A larger one is worth shrinking.
    if (core.size() <= kLargestCore && std::ranges::all_of(core, is_open)) {
      solver_.add_scoped_nogood(core);
      pay(core);
      ++paid;
      techniques.note_act(&Techniques::propagated_cores);
    }
  }
  attempts_to_wait_ = pause_ = paid > 1 ? 0 : 2 * pause_ + 1;
  return paid > 0;
}

void CoreGuidedSearch::harden(Weight limit, const std::function<void()>& prove_limit) {
  bool is_first = true;
  for (Term& term : terms_) {
    if (term.weight > std::max<Weight>(limit - lower_bound_, 0) && !std::exchange(term.is_forbidden, true) &&
        !solver_.assignment().is_universally_true(~term.literal)) {
      if (std::exchange(is_first, false)) {
        prove_limit();
      }
      solver_.add_scoped_nogood({&term.literal, 1});
      solver_.options().techniques.note_act(&Techniques::hardening);
    }
  }
}

void CoreGuidedSearch::pay(const std::vector<Literal>& core) {
  Weight weight = std::numeric_limits<Weight>::max();
  for (const Literal literal : core) {
    weight = std::min(weight, terms_[term_of_.at(literal.variable())].weight);
  }
  assert(!core.empty() && weight > 0 && "each core raises the bound");
  lower_bound_ += weight;
  Core added{.weight = weight};
  for (const Literal literal : core) {
    Term& term = terms_[term_of_.at(literal.variable())];
    term.weight -= weight;
    added.members.push_back({term.literal, 1});
    if (term.core != kNoCore && term.count < cores_[term.core].members.size()) {
      debts_.push_back({term.core, term.count + 1, weight});
    }
  }
  if (core.size() > 1) {
    debts_.push_back({static_cast<std::uint32_t>(cores_.size()), 2, weight});
    cores_.push_back(std::move(added));
  }
}

void CoreGuidedSearch::settle_debts() {
  for (const auto& [index, count, weight] : std::exchange(debts_, {})) {
    if (cores_[index].counters.size() + 1 < count) {
      add_counter(index);
    }
    terms_[cores_[index].counters[count - 2]].weight += weight;
  }
}

void CoreGuidedSearch::add_counter(std::uint32_t index) {
  Core& core = cores_[index];
  const auto count = static_cast<std::uint32_t>(core.counters.size() + 2);
  const Literal counter = solver_.add_variable();
  const Definition definition = define_threshold(solver_, counter, core.members, count);
  if (!core.counters.empty()) {
    solver_.add_nogood(
        std::array{counter, ~terms_[core.counters.back()].literal},
        std::array{Multiple{definition.where(true)}, Multiple{core.definitions.back().where(false)}});
  }
  core.counters.push_back(static_cast<std::uint32_t>(terms_.size()));
  core.definitions.push_back(definition);
  add_term({counter, 0, index, count});
  core.in_proof = ProofStep::kNone;  // an earlier bound may still need the old step
}

// The highest true counter says how many members are true, or else the core itself does.
ProofStep CoreGuidedSearch::prove(const Core& core) {
  Proof& proof = *solver_.proof();
  std::vector<WeightedLiteral> terms;
  std::vector<Literal> none_paid;
  for (const WeightedLiteral& member : core.members) {
    terms.push_back({member.literal, -1});
    none_paid.push_back(~member.literal);
  }
  if (core.counters.empty()) {
    return proof.lemma(none_paid);
  }
  Derivation why;
  for (std::size_t position = core.counters.size(); position-- > 0;) {
    terms.push_back({terms_[core.counters[position]].literal, 1});
    why.cases.push_back({terms.back().literal, core.definitions[position].where(true)});
  }
  return proof.make_idle(proof.inequality(kTrue, terms, -1, why));
}

Multiples CoreGuidedSearch::prove_remaining_terms() {
  Multiples sum = groups_in_proof_;
  for (Core& core : cores_) {
    core.in_proof = core.in_proof == ProofStep::kNone ? prove(core) : core.in_proof;
    sum.push_back({core.in_proof, core.weight});
  }
  return sum;
}

void CoreGuidedSearch::lower_stratum() {
  Weight heaviest_ignored = 0;
  for (const Term& term : terms_) {
    heaviest_ignored = term.weight < stratum_ ? std::max(heaviest_ignored, term.weight) : heaviest_ignored;
  }
  stratum_ = heaviest_ignored / 2 + 1;
}

std::vector<WeightedLiteral> CoreGuidedSearch::remaining_terms() const {
  std::vector<WeightedLiteral> remaining;
  for (const Term& term : terms_) {
    if (term.weight > 0) {
      remaining.push_back({term.literal, term.weight});
    }
  }
  return remaining;
}

}  // namespace hexane::solver
