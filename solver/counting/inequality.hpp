#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/assignment.hpp"

namespace hexane::solver {

/// The weights of the true terms sum to at most the capacity. A nogood of n literals has the capacity n - 1.
struct Inequality {
  /// By how much the true terms are too heavy. The inequality is violated if that is positive.
  Weight excess(const Assignment& assignment) const;
  /// Divides the weights and the capacity, and rounds so that the same assignments of the open terms fit, or
  /// more. This is the *Chvátal-Gomory cut*: 8a + 8b + 8c <= 20 gives a + b + c <= 2.
  void divide(Weight divisor, const Assignment& assignment);

  /// With positive weights, and distinct variables.
  std::vector<WeightedLiteral> terms;
  Weight capacity = 0;
};

/// Adds up inequalities in exact integers. A literal and its complement cancel, since a + ~a = 1.
///
/// Whatever satisfies each inequality satisfies the sum, for any multipliers that are not negative. So no
/// conclusion rests on how these were found.
class ExactSum {
 public:
  static constexpr Weight kLargestMultiplier = Weight{1} << 30;

  explicit ExactSum(Variable variable_count) : weights_(variable_count), is_used_(variable_count) {}

  void add(std::span<const WeightedLiteral> terms, Weight capacity, Weight multiplier);
  /// Starts anew. There is no value if the weights are too large for a solver.
  std::optional<Inequality> take();

 private:
  // It holds 2**32 products of a weight and a multiplier.
  __extension__ using Wide = __int128;

  std::vector<Wide> weights_;  // by variable, of its positive literal
  std::vector<bool> is_used_;
  std::vector<Variable> used_;
  Wide capacity_ = 0;
};

}  // namespace hexane::solver
