#include "solver/definitions.hpp"

#include <algorithm>
#include <utility>

#include "solver/proof/proof.hpp"

namespace hexane::solver {

namespace {

/// Up to this many literals, "at most one" propagates faster as binary nogoods.
constexpr std::size_t kMaxPairwiseSize = 8;

void forbid_pairs(Solver& solver, const std::vector<WeightedLiteral>& terms) {
  for (std::size_t second = 1; second < terms.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      solver.add_known_nogood(std::array{terms[first].literal, terms[second].literal});
    }
  }
}

// Returns false if a weight constraint is the better form.
bool add_as_nogoods(Solver& solver, Literal condition, const LinearSum& sum, Weight capacity) {
  assert(0 <= capacity && capacity < sum.span());
  const Weight lightest = std::ranges::min(sum.terms, {}, &WeightedLiteral::weight).weight;
  const Weight heaviest = std::ranges::max(sum.terms, {}, &WeightedLiteral::weight).weight;
  if (lightest > capacity) {
    for (const WeightedLiteral& term : sum.terms) {
      solver.add_known_nogood(std::array{condition, term.literal});
    }
  } else if (sum.span() - lightest <= capacity) {
    std::vector<Literal> nogood{condition};
    std::ranges::transform(sum.terms, std::back_inserter(nogood), &WeightedLiteral::literal);
    solver.add_known_nogood(nogood);
  } else if (condition == kTrue && heaviest <= capacity && lightest > capacity - lightest &&
             sum.terms.size() <= solver.options().techniques.threshold(kMaxPairwiseSize, 0)) {
    forbid_pairs(solver, sum.terms);
  } else {
    return false;
  }
  return true;
}

}  // namespace

LinearSum::LinearSum(std::vector<WeightedLiteral> any_terms, const Assignment& assignment) {
  std::ranges::sort(any_terms, {}, &WeightedLiteral::literal);
  for (auto next = any_terms.begin(); next != any_terms.end();) {
    const Literal positive = Literal::positive(next->literal.variable());
    Weight if_true = 0;
    Weight if_false = 0;
    for (; next != any_terms.end() && next->literal.variable() == positive.variable(); ++next) {
      (next->literal == positive ? if_true : if_false) += next->weight;
    }
    if (assignment.is_universally_true(positive)) {
      constant += if_true;
    } else if (assignment.is_universally_true(~positive) || if_true == if_false) {
      constant += if_false;
    } else {
      const auto [low, high] = std::minmax(if_true, if_false);
      constant += low;
      terms.push_back({positive.with_sign(if_true > if_false), high - low});
    }
  }
}

Weight LinearSum::value(const Assignment& assignment) const {
  Weight sum = constant;
  for (const auto& [literal, weight] : terms) {
    assert(assignment.is_assigned(literal));
    sum += assignment.is_true(literal) ? weight : 0;
  }
  return sum;
}

Weight LinearSum::span() const {
  Weight sum = 0;
  for (const WeightedLiteral& term : terms) {
    sum += term.weight;
  }
  return sum;
}

void define_conjunction(Solver& solver, Literal output, Literals inputs) {
  if (solver.proof() != nullptr) {
    solver.proof()->define_conjunction(output, inputs);
  }
  for_each_nogood_of_conjunction(output, inputs, [&](Literals nogood) { solver.add_known_nogood(nogood); });
}

Definition define_threshold(Solver& solver, Literal output, std::vector<WeightedLiteral> terms,
                            Weight bound) {
  const Definition definition =
      solver.proof() == nullptr ? Definition() : solver.proof()->define_threshold(output, terms, bound);
  require_threshold(solver, output, std::move(terms), bound, {.known = definition.where(false)},
                    {.known = definition.where(true)});
  return definition;
}

void require_threshold(Solver& solver, Literal output, std::vector<WeightedLiteral> terms, Weight bound,
                       const Derivation& if_false, const Derivation& if_true) {
  require_at_most(solver, ~output, terms, bound - 1, if_false);
  for (WeightedLiteral& term : terms) {
    term.weight = -term.weight;
  }
  require_at_most(solver, output, std::move(terms), -bound, if_true);
}

void require_at_most(Solver& solver, Literal condition, std::vector<WeightedLiteral> terms, Weight capacity,
                     const Derivation& why) {
  const Assignment& assignment = solver.assignment();
  if (assignment.is_universally_true(~condition)) {
    return;
  }
  if (assignment.is_universally_true(condition)) {
    condition = kTrue;
  }
  // The constraint applies only where the condition is true, so a term may assume that.
  for (WeightedLiteral& term : terms) {
    if (term.literal.variable() == condition.variable()) {
      term.literal = kTrue.with_sign(term.literal == condition);
    }
  }
  LinearSum sum(std::move(terms), assignment);
  if (sum.constant + sum.span() <= capacity) {
    return;
  }
  capacity = capacity < sum.constant ? -1 : capacity - sum.constant;
  const ProofStep source = solver.proof() == nullptr
                               ? ProofStep::kNone
                               : solver.proof()->inequality(condition, sum.terms, capacity, why);
  if (capacity < 0) {
    solver.add_known_nogood({&condition, 1});
  } else if (!add_as_nogoods(solver, condition, sum, capacity)) {
    // While the condition is not true, its weight is the room that lets all terms fit.
    const Weight span = sum.span();
    sum.terms.push_back({condition, span - capacity});
    solver.add_weight_constraint(std::move(sum.terms), span, source);
  }
}

}  // namespace hexane::solver
