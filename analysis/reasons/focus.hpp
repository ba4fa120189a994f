#pragma once

#include <optional>
#include <vector>

#include "analysis/reasons/relevance.hpp"
#include "solver/techniques.hpp"

namespace hexane::analysis {

/// The part of a large program that decides every question about some of its inputs, if that part is small.
///
/// Suppose that the inputs outside a set N are false. Then many atoms cannot be derived, and the constraints
/// that need them cannot be violated. The part has the other constraints and all that they depend on, and N
/// grows until it has every input of the part. Literals of N that are inconsistent in the part are so in the
/// whole, which only has more constraints. An answer set of the part extends to the whole, with the other
/// inputs false. These others get the literal `kFalse`.
///
/// `fragile_atoms` are those on cycles through `not` or a source, which act as constraints.
std::optional<grounder::GroundProgram> focus_on(const std::vector<solver::Variable>& inputs,
                                                const grounder::GroundProgram& program,
                                                const std::vector<solver::Variable>& fragile_atoms);

/// Deals the inputs of a very large program into a few slices that share no rule. A solver for one slice at a
/// time needs a fraction of the memory. There are none for a program that is small, or mostly one piece.
std::vector<std::vector<solver::Variable>> slice_inputs(const grounder::GroundProgram& program,
                                                        const Relevance& relevance,
                                                        const solver::Techniques& techniques);

}  // namespace hexane::analysis
