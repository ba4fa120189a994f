#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "analysis/explanation_steps/step.hpp"
#include "analysis/suggestions/suggestion.hpp"

namespace hexane::tools {

/// How `explain` and `compare` print steps and suggestions as text.
struct ExplanationStyle {
  // ANSI codes.
  static constexpr std::string_view kBold = "1";
  static constexpr std::string_view kFaint = "2";
  static constexpr std::string_view kMagenta = "35";
  static constexpr std::string_view kCyan = "36";

  std::string paint(std::string_view code, std::string_view text) const;
  void print_step(const analysis::Argument& argument, std::size_t position, std::ostream& out) const;
  static void print_omission(const analysis::Argument& argument, std::ostream& out);
  /// With the lines before and after.
  void print_suggestion(const analysis::Suggestion& suggestion, std::size_t number, std::ostream& out) const;

  const grounder::Context& context;
  bool has_colour = false;
  /// Whether to print the user's words in place of rules and atoms.
  bool is_plain = false;
  bool shows_all = false;
};

}  // namespace hexane::tools
