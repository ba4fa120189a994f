#pragma once

#include <compare>
#include <cstdint>
#include <span>

namespace hexane::solver {

using Variable = std::uint32_t;
using Weight = std::int64_t;

/// A variable with a sign: `T v` or `F v` in the paper.
class Literal {
 public:
  constexpr Literal() = default;
  constexpr Literal(Variable variable, bool is_positive) : index_(2 * variable + (is_positive ? 0 : 1)) {}

  static constexpr Literal positive(Variable variable) { return {variable, true}; }
  static constexpr Literal from_index(std::uint32_t index) {
    Literal literal;
    literal.index_ = index;
    return literal;
  }

  constexpr Variable variable() const { return index_ >> 1U; }
  constexpr bool is_positive() const { return (index_ & 1U) == 0; }
  /// Dense over all literals, for tables. Complements are neighbours.
  constexpr std::uint32_t index() const { return index_; }

  constexpr Literal operator~() const { return from_index(index_ ^ 1U); }
  /// This literal if `keep` holds, and its complement otherwise.
  constexpr Literal with_sign(bool keep) const { return keep ? *this : ~*this; }
  friend constexpr auto operator<=>(Literal, Literal) = default;

 private:
  std::uint32_t index_ = 0;
};

/// Variable 0 is true in every assignment.
inline constexpr Literal kTrue = Literal::positive(0);
inline constexpr Literal kFalse = ~kTrue;

using Literals = std::span<const Literal>;

struct WeightedLiteral {
  Literal literal;
  Weight weight = 1;
};

}  // namespace hexane::solver
