#include "solver/proof/clausal_proof.hpp"

#include <algorithm>
#include <utility>

namespace hexane::solver {

void ClausalProof::begin(Problem& problem, std::vector<std::uint32_t> atoms) {
  name_atoms(std::move(atoms));
  if (format_ == Format::kDrat) {
    return;
  }
  std::vector<Lrat::Clause> formula;
  for (std::uint32_t index = 0; index < problem.conjunction_inputs.size(); ++index) {
    // The others say that a variable may be chosen, and are never violated.
    if (const Literals nogood = problem.conjunction_inputs[index]; std::ranges::count(nogood, kFalse) == 0) {
      Lrat::Clause& clause = formula.emplace_back();
      std::ranges::for_each(nogood, [&](Literal literal) { clause.push_back(~literal); });
    }
  }
  lrat_.emplace(static_cast<Variable>(problem.first_signs.size()), std::move(formula), out());
}

void ClausalProof::end() {
  lemma({}, {}, {});
  out().flush();
}

void ClausalProof::write(const Lrat::Clause& clause) {
  std::ranges::for_each(clause, [&](Literal literal) { out().number(Lrat::number_of(literal)); });
  out().number(0);
  out().end_line();
}

ProofStep ClausalProof::lemma(Literals nogood, [[maybe_unused]] std::span<const Multiple> sum,
                              Literals /*hints*/) {
  assert(sum.empty());
  if (is_complete_ || std::ranges::count(nogood, kFalse) > 0) {
    return ProofStep::kNone;
  }
  Lrat::Clause clause;
  for (const Literal literal : nogood) {
    if (literal != kTrue) {
      clause.push_back(~atom_of(literal));
    }
  }
  is_complete_ = clause.empty();
  if (lrat_) {
    return ProofStep{lrat_->add(std::move(clause))};
  }
  write(clause);
  return clauses_.try_emplace(next_step(), std::move(clause)).first->first;
}

void ClausalProof::forget(ProofStep step) {
  if (is_complete_ || step == ProofStep::kNone) {
    return;
  }
  if (lrat_) {
    lrat_->remove(static_cast<std::uint64_t>(step));
  } else if (const auto node = clauses_.extract(step); node.mapped().size() > 1) {
    out().word("d");
    write(node.mapped());
  }
}

// A strict checker of DRAT loses what a deleted clause has implied.
void ClausalProof::keep_implied(Literals literals) {
  for (const Literal literal : literals) {
    if (!lrat_ && !is_complete_ && is_atom(literal) && units_.insert(literal.variable()).second) {
      write({atom_of(literal)});
    }
  }
}

}  // namespace hexane::solver
