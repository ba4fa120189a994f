#pragma once

#include <vector>

#include "grounder/ground_program.hpp"

namespace hexane::hex {

/// A program whose answer sets are the proper subsets of an answer set that satisfy its reduct, so it has
/// none. The checker makes the same program by itself.
grounder::GroundProgram smaller_models(const grounder::GroundProgram& program,
                                       const std::vector<solver::Variable>& answer_set);

}  // namespace hexane::hex
