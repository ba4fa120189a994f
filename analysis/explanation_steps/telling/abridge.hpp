#pragma once

#include "analysis/explanation_steps/telling/draft.hpp"

namespace hexane::analysis::steps {

/// Folds repeated steps, and keeps the most telling of the rest. The last step always stays.
Argument abridge(Drafts drafts, StepLimit limit, const grounder::SymbolTable& symbols);

/// More kinds of cases do not fit a screen.
inline constexpr std::size_t kFewCases = 2;

/// How many cases the drafts have, if those count as one that use the same rules in the same way.
std::size_t count_distinct_cases(const Drafts& drafts);

}  // namespace hexane::analysis::steps
