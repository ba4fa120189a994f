#pragma once

#include <string>
#include <vector>

#include "analysis/explanation_steps/telling/folding.hpp"
#include "analysis/suggestions/fact_tables.hpp"

namespace hexane::analysis {

/// A fact that the others lead one to expect, and that is not there.
struct Hole {
  AtomPattern atom;
  /// On the scale of `Candidate::score`.
  double strength = 0;
  std::string evidence;
};

/// Finds gaps in ranges, keys that a table lacks though its peers have them, and what a table lacks of being
/// a full grid or symmetric.
std::vector<Hole> find_holes(FactTables& tables, const grounder::SymbolTable& symbols);

}  // namespace hexane::analysis
