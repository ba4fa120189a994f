#pragma once

#include <optional>

#include "grounder/ground_program.hpp"
#include "solver/techniques.hpp"

namespace hexane::analysis {

/// Most of a large ground program often serves one or two constraints. This is the program without those: it
/// has the constraints that depend on few rules, and these rules. If it has no answer set, neither has the
/// whole. There is no result where that would save little.
std::optional<grounder::GroundProgram> without_costly_constraints(const grounder::GroundProgram& program,
                                                                  const solver::Techniques& techniques);

}  // namespace hexane::analysis
