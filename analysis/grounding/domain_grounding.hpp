#pragma once

#include <cstdint>
#include <utility>

#include "analysis/input/domain.hpp"
#include "grounder/ground_program.hpp"

namespace hexane::analysis {

/// Grounds for every input in the domain at once, so that reasons are exact.
grounder::GroundProgram ground_for_domain(const OpenProgram& open, Environment& environment);

/// Grounds with the given input as plain facts, for an `GroundingBudget` to measure.
void ground_for_given_input(const OpenProgram& open, Environment& environment);

}  // namespace hexane::analysis
