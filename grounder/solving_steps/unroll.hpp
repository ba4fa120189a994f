#pragma once

#include "grounder/solving_steps/step_grounder.hpp"

namespace hexane::grounder {

/// Appends a part to a program, with values in the place of its parameters, as the given step.
void append_instance(const PartInstance& part, std::uint32_t step, ast::Program& program, Context& context);

}  // namespace hexane::grounder
