#pragma once

#include <optional>
#include <set>

#include "analysis/explanation_steps/proof/crowding.hpp"
#include "analysis/explanation_steps/telling/dead_ends.hpp"

namespace hexane::analysis::steps {

/// Where no chain of conclusions leads to the contradiction: shows one instance of each of the `rules` that
/// the solver's refutation used. It ends with the `crowding`, or else says that no choice satisfies them
/// together.
void tell_search(const std::set<Location>& rules, const std::optional<Crowding>& crowding, const Trail& trail,
                 DeadEnds& dead_ends, Drafts& drafts);

}  // namespace hexane::analysis::steps
