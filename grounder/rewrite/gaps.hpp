#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "grounder/rewrite/variables.hpp"

/// Recognises the usual ways to write "the next larger value", so that a join need not try all larger ones.
///
/// `p(A), p(B), A < B, not p(C) : p(C), A < C, C < B` is false for each B beyond the first fact of p after A,
/// since that fact lies between. Likewise, no element beyond that fact can be `#min { C : p(C), A < C }`. So
/// the join leaves out only what changes nothing. It uses facts alone, so this holds for a guessed p too.
namespace hexane::grounder {

/// The rows of an atom are of no use beyond the first fact on one side of a variable's value.
struct Gap {
  std::size_t column = 0;
  Name limit{};
  bool is_upward = true;
};

/// For a positive atom among the literals of `body`.
std::optional<Gap> gap_in_body(const ast::Literal& atom, const ast::Body& body, const Variables& globals);

/// Whether it is like `B <= C : p(C), A < C`, which only the C that fail its comparison can make false.
bool compares_across_gap(const ast::Element& conditional, const Variables& globals);

/// For the only atom in the condition of an element of `aggregate`.
std::optional<Gap> gap_in_extremum(const ast::Element& element, const ast::Aggregate& aggregate,
                                   const Variables& globals);

}  // namespace hexane::grounder
