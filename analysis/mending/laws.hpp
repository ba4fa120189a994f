#pragma once

#include <vector>

#include "analysis/mending/material.hpp"
#include "analysis/mending/samples.hpp"

namespace hexane::analysis::mending {

/// Sets of compared atoms for one input, as the reference has judged them.
struct JudgedSamples {
  Samples accepted;
  Samples rejected;
};

/// Candidates for a constraint that is lost, or beyond small edits: the short ones that no accepted set
/// violates. Each rules out a rejected set that the shorter ones allow. It reads nothing of the reference but
/// its verdicts.
std::vector<Law> find_laws(const std::vector<JudgedSamples>& inputs, const Material& material,
                           grounder::Context& context);

}  // namespace hexane::analysis::mending
