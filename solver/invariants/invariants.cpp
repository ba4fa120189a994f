#include "solver/invariants/invariants.hpp"

#include <algorithm>
#include <iterator>

#include "solver/definitions.hpp"
#include "solver/invariants/parallel_probes.hpp"
#include "solver/proof/proof.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::solver {

std::size_t Invariants::prove(Solver& solver, std::uint64_t propagations) {
  const Techniques& techniques = solver.options().techniques;
  propagations = techniques.are_eager ? Solver::kUnlimited : propagations;
  if (source_) {
    std::ranges::move(source_(), std::back_inserter(open_));
  }
  const auto has_failed = [&](const Conjecture& conjecture) { return series_[conjecture.series].has_failed; };
  std::erase_if(open_, has_failed);
  if (open_.empty() || !may_go_on(propagations)) {
    return 0;
  }
  ImplicationGraph& graph = solver.graph();
  if (solver.is_inconsistent()) {
    return 0;
  }
  ParallelProbes probes(graph);
  std::vector<Conjecture> proved;
  for (; !open_.empty() && may_go_on(propagations); open_.pop_front()) {
    throw_if_stopped(solver.options().stop);
    Conjecture& next = open_.front();
    std::erase_if(next.literals, [&](Literal literal) { return graph.assignment().is_assigned(literal); });
    if (next.literals.size() > 1 && !has_failed(next) && is_new_invariant(next, probes, solver.proof())) {
      proved.push_back(std::move(next));
    }
  }
  // These hold only by chance, while few states can be reached.
  std::erase_if(proved, has_failed);
  for (const Conjecture& invariant : proved) {
    std::vector<WeightedLiteral> terms;
    std::ranges::for_each(invariant.literals, [&](Literal literal) { terms.push_back({literal, 1}); });
    require_at_most(solver, kTrue, std::move(terms), 1, {.known = invariant.in_proof});
    std::erase(aids_, invariant.in_proof);
    techniques.note_act(&Techniques::invariants);
  }
  std::ranges::for_each(std::exchange(aids_, {}), [&](ProofStep aid) { solver.proof()->forget(aid); });
  return proved.size();
}

// The proofs may take about as long as the search, and those that fail a small part of that.
bool Invariants::may_go_on(std::uint64_t propagations) const {
  constexpr std::uint64_t kEffortPerPropagation = 8;
  constexpr std::uint64_t kPropagationsPerWaste = 4;
  return effort_ / kEffortPerPropagation < propagations &&
         wasted_effort_ < propagations / kPropagationsPerWaste;
}

bool Invariants::is_new_invariant(Conjecture& conjecture, ParallelProbes& probes, Proof* proof) {
  const std::uint64_t before = probes.effort();
  const bool is_known = probes.propagate_exclusion(conjecture.literals);
  const bool is_true = is_known || probes.prove_exclusion(conjecture.literals);
  Series& series = series_[conjecture.series];
  series.effort += probes.effort() - before;
  effort_ += probes.effort() - before;
  if (is_true && proof != nullptr) {
    conjecture.in_proof = probes.write_exclusion(conjecture.literals, *proof, aids_);
    aids_.push_back(conjecture.in_proof);
  }
  if (is_true) {
    probes.add_exclusion(conjecture.literals);
  } else {
    // The proof for each time needs the one before.
    series.has_failed = true;
    wasted_effort_ += series.effort;
  }
  return is_true && !is_known;
}

}  // namespace hexane::solver
