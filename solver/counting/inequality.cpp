#include "solver/counting/inequality.hpp"

#include <cassert>
#include <utility>

namespace hexane::solver {

Weight Inequality::excess(const Assignment& assignment) const {
  Weight sum = -capacity;
  for (const auto& [literal, weight] : terms) {
    sum += assignment.is_true(literal) ? weight : 0;
  }
  return sum;
}

// A true term w * t counts as w - w * ~t. Rounding all weights down is sound, and rounds that one's up.
void Inequality::divide(Weight divisor, const Assignment& assignment) {
  const Weight room = -excess(assignment);
  assert(room >= 0 && divisor > 0);
  capacity = room / divisor;
  for (auto& [literal, weight] : terms) {
    const bool is_true = assignment.is_true(literal);
    weight = weight / divisor + (is_true && weight % divisor != 0 ? 1 : 0);
    capacity += is_true ? weight : 0;
  }
  std::erase_if(terms, [](const WeightedLiteral& term) { return term.weight == 0; });
}

void ExactSum::add(std::span<const WeightedLiteral> terms, Weight capacity, Weight multiplier) {
  assert(0 <= multiplier && multiplier <= kLargestMultiplier);
  capacity_ += Wide{capacity} * multiplier;
  for (const auto& [literal, weight] : terms) {
    const Wide product = Wide{weight} * multiplier;
    weights_[literal.variable()] += literal.is_positive() ? product : -product;
    capacity_ -= literal.is_positive() ? 0 : product;
    if (!is_used_[literal.variable()]) {
      is_used_[literal.variable()] = true;
      used_.push_back(literal.variable());
    }
  }
}

std::optional<Inequality> ExactSum::take() {
  constexpr Wide kLargest = Wide{1} << 59;
  Inequality sum;
  Wide capacity = std::exchange(capacity_, 0);
  Wide span = 0;
  for (const Variable variable : std::exchange(used_, {})) {
    is_used_[variable] = false;
    const Wide weight = std::exchange(weights_[variable], 0);
    const Wide magnitude = weight < 0 ? -weight : weight;
    capacity += weight < 0 ? magnitude : 0;
    span += magnitude;
    if (weight != 0 && span < kLargest) {
      sum.terms.push_back({Literal(variable, weight > 0), static_cast<Weight>(magnitude)});
    }
  }
  if (span >= kLargest || capacity >= kLargest || capacity <= -kLargest) {
    return std::nullopt;
  }
  sum.capacity = static_cast<Weight>(capacity);
  return sum;
}

}  // namespace hexane::solver
