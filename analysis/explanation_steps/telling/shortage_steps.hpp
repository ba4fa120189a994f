#pragma once

#include "analysis/explanation_steps/proof/shortage.hpp"
#include "analysis/explanation_steps/telling/narrator.hpp"

namespace hexane::analysis::steps {

/// Adds one step for each rule that needs something or gives room, and a last one with both totals. That one
/// also uses the `loose_ends`.
void tell_shortage(const Shortage& shortage, const Uses& loose_ends, Narrator& narrator, DeadEnds& dead_ends,
                   Drafts& drafts, SymbolTable& symbols);

}  // namespace hexane::analysis::steps
