#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "solver/core/literal.hpp"

namespace hexane::solver {

/// An integer variable or its negative. An upper bound of x is a lower bound of -x, so all code needs only
/// lower bounds.
class View {
 public:
  /// The constant 0.
  constexpr View() = default;
  static constexpr View from_index(std::uint32_t index) {
    View view;
    view.index_ = index;
    return view;
  }

  constexpr std::uint32_t variable() const { return index_ >> 1U; }
  constexpr bool is_negative() const { return (index_ & 1U) != 0; }
  constexpr std::uint32_t index() const { return index_; }
  constexpr View operator-() const { return from_index(index_ ^ 1U); }
  constexpr View positive() const { return from_index(index_ & ~1U); }

  friend constexpr auto operator<=>(View, View) = default;

 private:
  std::uint32_t index_ = 0;
};

struct WeightedView {
  View view;
  Weight weight = 1;
};

/// No value lies further from 0, so two of them can be added.
inline constexpr Weight kLargestValue = Weight{1} << 61;

/// For products of weights and values, and sums of these.
__extension__ using WideWeight = __int128;

/// Requires a positive divisor.
constexpr WideWeight divide_down(WideWeight dividend, WideWeight divisor) {
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

/// A bound beyond the largest value fails just as one next to it does.
constexpr Weight narrowed(WideWeight bound) {
  if (bound > kLargestValue) {
    return kLargestValue + 1;
  }
  return bound < -kLargestValue ? -kLargestValue - 1 : static_cast<Weight>(bound);
}

}  // namespace hexane::solver
