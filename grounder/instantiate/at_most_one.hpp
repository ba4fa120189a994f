#pragma once

#include "grounder/instantiate/database.hpp"

namespace hexane::grounder {

/// Grounds a constraint such as `:- q(R,C), q(S,C), R < S.` as one weight constraint for each C, if its
/// groups are large. Otherwise it returns false. Requires complete relations.
///
/// The constraint has two atoms of one predicate that differ in one variable each, and `<`, `>` or `!=`
/// between these. The order of terms is total, so any two rows that agree on the other columns make an
/// instance.
bool ground_as_at_most_one(const FlatRule& constraint, Database& database);

}  // namespace hexane::grounder
