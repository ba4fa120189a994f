#pragma once

#include <vector>

#include "analysis/explanation_steps/proof/proof.hpp"

namespace hexane::analysis::steps {

/// If these inferences use no constraint, the atoms of a cycle among their instances that has an odd number
/// of `not`. Otherwise, or if there is none, nothing.
std::vector<Symbol> find_odd_cycle(const Proof& proof, const std::vector<InferenceId>& inferences);

}  // namespace hexane::analysis::steps
