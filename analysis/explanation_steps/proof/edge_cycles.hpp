#pragma once

#include <vector>

#include "analysis/explanation_steps/proof/trail.hpp"

namespace hexane::analysis::steps {

/// The atoms for `#edge` along one cycle, of which all hold. Failing that, cycles of which all but the last
/// hold, and that one is open.
std::vector<std::vector<Node>> find_edge_cycles(const Trail& trail, const std::vector<Node>& edges);

}  // namespace hexane::analysis::steps
