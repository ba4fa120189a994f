#pragma once

#include <cstddef>
#include <vector>

#include "grounder/totals/totals.hpp"

namespace hexane::grounder::totals {

/// A predicate that has given way to two others.
struct ReplacedPredicate {
  Signature written;
  /// Of the value among its arguments. The others are the *key*.
  std::size_t position = 0;
  /// The keys that have a total.
  Signature keys;
  /// Key, weight, and a term that tells the part from the others.
  Signature parts;
  /// Key, and the bounds that the rule itself sets for the value. It has atoms only if there are
  /// `comparisons`.
  Signature bounds;
  std::vector<Comparison> comparisons;
  bool is_shown = false;
  Location location;
  Location sum_location;
};

/// Whether it has the form `C = #sum { ... }`.
bool is_assignment(const ast::Aggregate& aggregate);

/// Rewrites the statements that have or read a total, where it can.
std::vector<ReplacedPredicate> rewrite(ast::Program& program, Context& context, SourceAccess& sources,
                                       ShownAtoms shown_atoms);

}  // namespace hexane::grounder::totals
