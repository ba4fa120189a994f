#include "solver/counting/counting.hpp"

#include <algorithm>
#include <iterator>

#include "solver/counting/relaxation.hpp"
#include "solver/proof/proof.hpp"
#include "solver/solver.hpp"

namespace hexane::solver {
namespace {

constexpr std::uint64_t kConflictsBeforeCounting = 300;
/// About a millisecond, which is enough for a small problem.
constexpr std::int64_t kFirstCredit = 500'000;
constexpr std::uint64_t kFirstDivisor = 4;
/// Bounds help less often, and no search depends on them to end.
constexpr std::uint64_t kFirstDivisorForBounds = 32;
constexpr std::uint64_t kLastDivisor = 64;
constexpr std::uint64_t kDivisorIfCutShort = 10;
constexpr std::uint64_t kVisitsPerInvolved = 40;
constexpr std::uint64_t kEagerAttempt = 30;  // in multiples of the least

ProofStep prove_row(const Summand& row, const Solver& solver) {
  Proof& proof = *solver.proof();
  const auto& [kind, constraint, divisor] = row.origin;
  if (kind == RowOrigin::Kind::kWeightConstraint) {
    std::vector<WeightedLiteral> terms;
    const Weight capacity = solver.implications().weights().read(constraint, terms);
    const ProofStep whole = proof.restate(constraint, terms, capacity);
    if (divisor == 1) {
      return whole;
    }
    const ProofStep divided =
        proof.inequality(kTrue, row.inequality.terms, row.inequality.capacity, {{{whole}}, divisor});
    proof.forget(whole);
    return proof.make_idle(divided);
  }
  std::vector<Literal> literals;
  std::ranges::transform(row.inequality.terms, std::back_inserter(literals), &WeightedLiteral::literal);
  return kind == RowOrigin::Kind::kNogood ? proof.lemma(literals)
                                          : proof.make_idle(proof.at_most_one(literals, row.conditions));
}

Multiples prove_rows(const std::vector<Summand>& rows, const Solver& solver) {
  Multiples sum;
  for (const Summand& row : rows) {
    if (solver.proof() != nullptr && row.origin.kind != RowOrigin::Kind::kCosts) {
      sum.push_back({prove_row(row, solver), row.multiplier});
    }
  }
  return sum;
}

}  // namespace

Counting::Counting(Solver& solver, const Counters& counters, const Techniques& techniques)
    : solver_(solver),
      counters_(counters),
      techniques_(techniques),
      next_conflicts_(techniques.counting ? techniques.threshold(kConflictsBeforeCounting, 0)
                                          : Solver::kUnlimited),
      for_shortages_{kFirstCredit, kFirstDivisor},
      for_bounds_{0, kFirstDivisorForBounds} {}

std::optional<Work> Counting::withdraw(Account& account) {
  const std::uint64_t searched =
      kVisitsPerInvolved * (involved_ - std::exchange(account.paid_for, involved_));
  account.credit += static_cast<std::int64_t>(searched / account.divisor);
  if (techniques_.are_eager) {
    return Work(kEagerAttempt * Relaxation::least_work(solver_.implications()), solver_.options().stop);
  }
  if (std::cmp_less(account.credit, account.least_attempt)) {
    return std::nullopt;
  }
  account.least_attempt = std::max(account.least_attempt, Relaxation::least_work(solver_.implications()));
  if (std::cmp_less(account.credit, account.least_attempt)) {
    return std::nullopt;
  }
  return Work(static_cast<std::uint64_t>(account.credit), solver_.options().stop);
}

void Counting::settle(Account& account, const Work& work, bool has_paid) {
  account.least_attempt =
      has_paid ? work.spent() : 2 * static_cast<std::uint64_t>(std::max<std::int64_t>(account.credit, 0));
  account.credit -= static_cast<std::int64_t>(has_paid ? work.spent() / 2 : work.spent());
  // An attempt that has come to its end says more than one that was cut short.
  const std::uint64_t raised =
      !work.was_cut_short() ? std::min(4 * account.divisor, kLastDivisor)
                            : std::min(account.divisor + 1, std::max(account.divisor, kDivisorIfCutShort));
  account.divisor = has_paid ? kFirstDivisor : raised;
}

void Counting::on_outcome() {
  for_shortages_.credit = std::min(for_shortages_.credit, kFirstCredit);
  for_shortages_.paid_for = involved_;
}

void Counting::take_turn(Literals inputs) {
  const std::uint64_t conflicts = solver_.statistics().conflicts;
  next_conflicts_ = conflicts + techniques_.threshold(conflicts / 8, conflicts) + 1;
  if (std::optional<Work> work = withdraw(for_shortages_)) {
    const bool is_refuted = refute(inputs, *work);
    settle(for_shortages_, *work, is_refuted);
  }
}

bool Counting::refute(Literals inputs, std::uint64_t propagations) {
  constexpr std::uint64_t kMostPropagations = std::uint64_t{1} << 40;
  Work work(std::min(propagations, kMostPropagations) * Work::kVisitsPerPropagation, solver_.options().stop);
  return techniques_.counting && work.allowed() >= Relaxation::least_work(solver_.implications()) &&
         refute(inputs, work);
}

bool Counting::refute_thoroughly(Literals inputs) {
  constexpr std::uint64_t kInLeastWork = 8;
  return refute(inputs,
                kInLeastWork * Relaxation::least_work(solver_.implications()) / Work::kVisitsPerPropagation);
}

bool Counting::refute(Literals inputs, Work& work) {
  ImplicationGraph& graph = solver_.graph();
  if (solver_.is_inconsistent()) {
    return true;
  }
  std::optional<Shortage> shortage;
  std::vector<std::vector<Literal>> lemmas;
  {
    Relaxation relaxation(graph, inputs, work, {.ignored = counters_.variables()});
    shortage = relaxation.find_shortage();
    if (!shortage && !relaxation.probes().has_conflict()) {
      return false;
    }
    lemmas = relaxation.probes().lemmas();
  }
  std::ranges::for_each(lemmas, [&](Literals lemma) { solver_.add_nogood(lemma); });
  if (shortage) {
    const Derivation why{prove_rows(shortage->summands, solver_)};
    require_at_most(solver_, kTrue, std::move(shortage->sum.terms), shortage->sum.capacity, why);
    std::ranges::for_each(why.sum, [&](Multiple row) { solver_.proof()->forget(row.step); });
    std::size_t terms = 0;
    std::ranges::for_each(shortage->summands,
                          [&](const Summand& one) { terms += one.inequality.terms.size(); });
    largest_shortage_ = std::max(largest_shortage_, terms);
    techniques_.note_act(&Techniques::counting);
  }
  return true;
}

std::optional<CostBound> Counting::bound(const LinearSum& costs, Weight known, Weight enough) {
  std::optional<Work> work = techniques_.counted_bounds ? withdraw(for_bounds_) : std::nullopt;
  if (!work) {
    return std::nullopt;
  }
  ImplicationGraph& graph = solver_.graph();
  if (solver_.is_inconsistent()) {
    return std::nullopt;
  }
  std::optional<CostBound> found;
  std::vector<std::vector<Literal>> lemmas;
  {
    Relaxation relaxation(graph, solver_.scope().inputs(), *work,
                          {.costs = costs.terms, .ignored = counters_.variables()});
    found = relaxation.bound(costs, known, enough);
    lemmas = relaxation.probes().lemmas();
  }
  settle(for_bounds_, *work, found.has_value());
  if (found) {
    std::ranges::for_each(lemmas, [&](Literals lemma) { solver_.add_nogood(lemma); });
    found->in_proof = prove_rows(std::exchange(found->summands, {}), solver_);
    techniques_.note_act(&Techniques::counted_bounds);
  }
  return found;
}

}  // namespace hexane::solver
