#pragma once

#include "analysis/comparing/pairing.hpp"

namespace hexane::analysis::comparing {

/// What a student may see of steps about the reference: the `opening`, which names only compared atoms, and
/// the comments, without anything that looks like an atom of a hidden predicate.
Argument without_rules(const Argument& argument, const std::string& opening, const Pairing& pairing,
                       const grounder::SymbolTable& symbols);

}  // namespace hexane::analysis::comparing
