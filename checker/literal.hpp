#pragma once

#include <cstdint>
#include <vector>

namespace hexane::checker {

/// Twice the variable, plus 1 for its negation. The atoms are the first variables.
using Literal = std::uint32_t;
using Literals = std::vector<Literal>;

/// Variable 0 is always true.
inline constexpr Literal kTrue = 0;
inline constexpr Literal kFalse = 1;

constexpr Literal opposite(Literal literal) {
  return literal ^ 1U;
}
constexpr std::uint32_t variable_of(Literal literal) {
  return literal / 2;
}
constexpr bool is_positive(Literal literal) {
  return literal % 2 == 0;
}

/// The files have numbers of 64 bits, so no sum of them that fits into memory overflows this.
__extension__ using Number = __int128;

struct Term {
  Literal literal = kTrue;
  Number weight = 1;

  friend auto operator<=>(const Term&, const Term&) = default;
};
using Terms = std::vector<Term>;

}  // namespace hexane::checker
