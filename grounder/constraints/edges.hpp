#pragma once

#include "grounder/constraints/constraint.hpp"

namespace hexane::grounder {

/// `#edge (U,V) : body.` The edges that are in force must not form a cycle.
const ConstraintKind* edge_kind();

}  // namespace hexane::grounder
