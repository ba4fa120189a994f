#pragma once

#include <vector>

#include "analysis/explanation_steps/proof/trail.hpp"

namespace hexane::analysis::steps {

/// Sets of atoms that are not yet false, though each instance that could derive one of them has a false body,
/// or needs an atom of the same set. Each set is sorted.
std::vector<std::vector<Node>> find_unfounded_loops(const Trail& trail);

}  // namespace hexane::analysis::steps
