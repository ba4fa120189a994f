#pragma once

#include "grounder/instantiate/database.hpp"

namespace hexane::grounder {

/// What the statements say apart from their rows.
struct Selection {
  std::optional<std::vector<Signature>> shown;
  std::optional<std::vector<Signature>> projected;
  /// Where to report weights that are too large together.
  Location first_cost;
};

/// After the fixpoint: adds `:- p, -p.` for all such pairs.
void forbid_contradictions(Database& database);

/// After the fixpoint: reads the directives' rows, and moves the user's relations into the ground program.
void collect_results(const Selection& selection, Database& database);

}  // namespace hexane::grounder
