#pragma once

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/instantiate/rule_writer.hpp"

namespace hexane::grounder {

/// Reads a ground program in aspif. Throws an `InputError` if it is malformed or cut off.
GroundProgram read_aspif(std::uint32_t file, Context& context, RuleConsumer consumer);

/// What comes before one call of the solver. Its atoms are its own.
struct AspifStep {
  GroundProgram program;
  /// The file's number for each atom that has one. These hold for all steps.
  std::vector<std::pair<std::int64_t, Literal>> numbers;
  std::vector<Literal> assumptions;
  std::vector<Literal> released;
};

/// Whether anything follows the 0 that ends a step.
bool has_several_steps(std::string_view aspif);
std::vector<AspifStep> read_aspif_steps(std::uint32_t file, Context& context);

}  // namespace hexane::grounder
