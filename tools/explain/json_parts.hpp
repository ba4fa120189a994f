#pragma once

#include <string_view>
#include <vector>

#include "analysis/explanation_steps/step.hpp"
#include "analysis/suggestions/suggestion.hpp"
#include "tools/printers/json_writer.hpp"

namespace hexane::tools {

/// The keys that the JSON of `explain` and of `compare` have in common.
struct JsonParts {
  void print_place(grounder::Location location) const;
  void print_steps(const analysis::Argument& argument) const;
  void print_symbols(std::string_view key, const std::vector<grounder::Symbol>& symbols) const;
  void print_text_and_patch(const analysis::Suggestion& suggestion) const;

  JsonWriter& json;
  const grounder::Context& context;
};

}  // namespace hexane::tools
