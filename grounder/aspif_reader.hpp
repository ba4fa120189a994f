#pragma once

#include <cstdint>

#include "grounder/context.hpp"
#include "grounder/instantiate/rule_writer.hpp"

namespace hexane::grounder {

/// Reads a ground program in aspif. Throws an `InputError` if it is malformed or cut off.
GroundProgram read_aspif(std::uint32_t file, Context& context, RuleConsumer consumer);

}  // namespace hexane::grounder
