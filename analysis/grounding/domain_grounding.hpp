#pragma once

#include <cstdint>
#include <utility>

#include "analysis/domain.hpp"
#include "grounder/ground_program.hpp"

namespace hexane::analysis {

/// Grounds for every input in the domain at once, so that reasons are exact.
grounder::GroundProgram ground_for_domain(const OpenProgram& open, Environment& environment);

/// How many steps the grounding takes with the given input as plain facts.
std::uint64_t steps_for_given_input(const OpenProgram& open, Environment& environment);

/// Runs `work`, and says whether its groundings took no more than `steps`. If not, it was cut short.
template <typename Work>
bool fits_in(std::uint64_t steps, grounder::Context& context, const Work& work) {
  const std::uint64_t before = std::exchange(context.steps_left, steps);
  bool fits = true;
  try {
    work();
  } catch (const grounder::OutOfSteps&) {
    fits = false;
  }
  context.steps_left = before;
  context.current_rule = {};
  return fits;
}

}  // namespace hexane::analysis
