#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "analysis/comparing/pairing.hpp"

namespace hexane::analysis::mending {

/// Looks for a few edits of `written` after which it is the same as the reference on all pairings. Whenever
/// it has found one more, it passes the likeliest so far to `on_best`, at most `wanted` of them.
///
/// It is a best-first search. A draft is the more promising, the commoner the mistakes that its edits would
/// mend, the more oddities they take away, and the nearer its answer sets are to those of the reference.
void find_mends(const grounder::ast::Program& written, const std::deque<comparing::Pairing>& pairings,
                const std::vector<Disagreement>& known, std::size_t wanted, Environment& environment,
                const std::function<void(std::vector<Suggestion>)>& on_best);

}  // namespace hexane::analysis::mending
