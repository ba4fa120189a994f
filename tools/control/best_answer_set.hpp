#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "analysis/costs/optimiser.hpp"
#include "analysis/input/environment.hpp"
#include "hex/search/answer_sets.hpp"

namespace hexane::tools {

/// An `analysis::Optimiser`. The run will be interrupted at the `deadline`, if there is one.
analysis::Best find_best(grounder::ast::Program program, analysis::Patience patience,
                         std::optional<std::chrono::steady_clock::time_point> deadline,
                         analysis::Environment& environment);

/// The true atoms that the ground program has no literal for: the totals, and all those of a program in
/// several units.
std::vector<grounder::Symbol> loose_atoms_of(const hex::Model& model, grounder::SymbolTable& symbols);

}  // namespace hexane::tools
