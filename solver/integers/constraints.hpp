#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/integers/view.hpp"

namespace hexane::solver {

/// While `condition` is true, `to` is at least `from + weight`. These are the edges of a graph, in which a
/// cycle of positive weight is a contradiction.
struct Difference {
  Weight weight = 0;
  View to;
  Literal condition;
};

/// Any constraint on integers that is no difference. It must hold while its condition is true.
struct IntegerConstraint {
  enum class Kind : std::uint8_t {
    kLinear,    ///< the terms, whose weights are positive, add up to at most `limit`
    kProduct,   ///< the first view is the product of the other two
    kDistinct,  ///< the values of `view + weight` all differ
  };

  /// `values` are by view.
  bool holds(std::span<const Weight> values) const;

  Kind kind = Kind::kLinear;
  Literal condition;
  std::vector<WeightedView> terms;
  WideWeight limit = 0;
};

/// Gives each variable one term, with a positive weight, and leaves out the constant 0.
std::vector<WeightedView> merged(std::vector<WeightedView> terms);

}  // namespace hexane::solver
