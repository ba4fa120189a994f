#pragma once

#include <functional>
#include <set>
#include <vector>

#include "analysis/mending/pieces.hpp"
#include "analysis/suggestions/candidates.hpp"

namespace hexane::analysis::mending {

/// Where the explanation points.
struct Suspects {
  /// The statements that the steps cite, and those of a refutation. Both are empty if they are not known.
  std::set<Location> cited;
  std::set<Location> blamed;
  // Of the program as it is.
  std::vector<bool> is_idle;  // by slot
  bool guesses = true;
};

/// The edits of rules that are worth a try. `written` is the program as it was read, and `prepared` has its
/// facts evaluated.
std::vector<Candidate> find_rule_candidates(const grounder::ast::Program& written,
                                            const grounder::ast::Program& prepared, const Suspects& suspects,
                                            steps::PossibleAtoms& atoms, Pieces& pieces);

}  // namespace hexane::analysis::mending
