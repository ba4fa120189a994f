#pragma once

#include "analysis/explanation_steps/telling/dead_ends.hpp"

namespace hexane::analysis::steps {

/// A misspelt predicate leaves too few atoms, and an argument need not pass through the rule that would have
/// made more. So this puts a step before the last for such a rule, if the atoms of the `drafts` depend on it.
void tell_misspelt_predicates(Setting& setting, DeadEnds& dead_ends, Drafts& drafts);

}  // namespace hexane::analysis::steps
