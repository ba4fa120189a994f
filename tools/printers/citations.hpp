#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/costs/payment.hpp"
#include "grounder/context.hpp"
#include "tools/printers/json_writer.hpp"

namespace hexane::tools {

/// An instance that is paid or violated, with all that a printer needs.
struct Citation {
  std::string place() const { return file + ":" + std::to_string(line); }

  std::string file;
  std::uint32_t line = 0;
  /// Citations of one statement have the same.
  grounder::Location rule;
  std::string instance;
  std::string comment;
  std::string sentence;
  /// For a reader who knows no ASP. It is the instance if the rule has no words.
  std::string plain;
  // Only a payment has a weight.
  std::int64_t weight = 0;
  std::int64_t priority = 0;
};

std::vector<Citation> citations_of(const std::vector<analysis::Step>& instances,
                                   const grounder::Context& context);
std::vector<Citation> citations_of(const std::vector<analysis::Payment>& payments,
                                   const grounder::Context& context);

/// For each statement and priority, a line with its place, its total and its comment, and then one for each
/// instance.
std::string citation_lines(const std::vector<Citation>& citations, bool is_plain);
/// As an array.
void print_citations(const std::vector<Citation>& citations, JsonWriter& json);
/// The keys `Comment` and `Sentence`, unless they are empty.
void print_words(const std::string& comment, const std::string& sentence, JsonWriter& json);

}  // namespace hexane::tools
