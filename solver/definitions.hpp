#pragma once

#include <boost/container/small_vector.hpp>

#include <array>
#include <optional>
#include <vector>

#include "solver/integers/view.hpp"
#include "solver/solver.hpp"

namespace hexane::solver {

/// A sum of weights, with one term per variable and only positive weights.
struct LinearSum {
  /// Takes any weights and literals. Those with a universal value go into the constant.
  LinearSum(std::vector<WeightedLiteral> any_terms, const Assignment& assignment);

  /// The value under a complete assignment.
  Weight value(const Assignment& assignment) const;
  /// The sum of the terms' weights.
  Weight span() const;

  Weight constant = 0;
  std::vector<WeightedLiteral> terms;
  /// A cost may have this in the place of the terms.
  std::optional<View> variable;
};

/// Calls `visit` with the nogoods that make `output` true exactly if all `inputs` are.
template <typename Visit>
void for_each_nogood_of_conjunction(Literal output, Literals inputs, const Visit& visit) {
  if (output == kFalse) {
    visit(inputs);
    return;
  }
  boost::container::small_vector<Literal, 16> all_hold{~output};
  for (const Literal input : inputs) {
    visit(std::array{output, ~input});
    all_hold.push_back(input);
  }
  visit(Literals(all_hold.data(), all_hold.size()));
}

/// Adds those nogoods. For a proof, the output of a definition must be a new variable.
void define_conjunction(Solver& solver, Literal output, Literals inputs);

/// Makes `output` true exactly if the weights of the true `terms` sum to at least `bound`.
Definition define_threshold(Solver& solver, Literal output, std::vector<WeightedLiteral> terms, Weight bound);
/// The same where that follows from what a proof has, for each value of the output.
void require_threshold(Solver& solver, Literal output, std::vector<WeightedLiteral> terms, Weight bound,
                       const Derivation& if_false, const Derivation& if_true);

/// If `condition` is true, the weights of the true `terms` must sum to at most `capacity`.
void require_at_most(Solver& solver, Literal condition, std::vector<WeightedLiteral> terms, Weight capacity,
                     const Derivation& why = {});

}  // namespace hexane::solver
