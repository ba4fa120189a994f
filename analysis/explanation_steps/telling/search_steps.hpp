#pragma once

#include <optional>
#include <set>

#include "analysis/explanation_steps/proof/trail.hpp"
#include "analysis/explanation_steps/telling/dead_ends.hpp"

namespace hexane::analysis::steps {

/// Tells the atoms that the `rules` seem to miss by mistake, and returns these steps.
Uses tell_gaps(const std::set<Location>& rules, const Trail& trail, DeadEnds& dead_ends, Drafts& drafts);

/// Where no chain of conclusions leads to the contradiction: does that, shows one instance of each of the
/// `rules` that the solver's refutation used, and says that no choice satisfies them together.
void tell_search(const std::set<Location>& rules, const Trail& trail, DeadEnds& dead_ends, Drafts& drafts);

}  // namespace hexane::analysis::steps
