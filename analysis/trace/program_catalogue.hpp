#pragma once

#include "analysis/trace/catalogue.hpp"
#include "grounder/context.hpp"
#include "grounder/ground_program.hpp"

namespace hexane::analysis {

/// Names the variables of a program's completion, and says where its nogoods come from.
/// An atom has its own name, and a body shows its literals.
Catalogue catalogue_of(const grounder::GroundProgram& program, grounder::Context& context);

}  // namespace hexane::analysis
