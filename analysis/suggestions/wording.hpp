#pragma once

#include "analysis/mending/pieces.hpp"
#include "analysis/suggestions/candidates.hpp"

namespace hexane::analysis {

/// Says what an edit does, in words and as changes of the text. `prepared` has its facts evaluated.
Suggestion put_into_words(const Candidate& candidate, const grounder::ast::Program& prepared,
                          const Domain& domain, const mending::Pieces& pieces, grounder::Context& context);

}  // namespace hexane::analysis
