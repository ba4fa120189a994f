#pragma once

#include <memory>
#include <optional>
#include <ostream>

#include "analysis/explain/explain.hpp"
#include "tools/printers/statistics.hpp"

namespace hexane::tools {

/// Prints the results of `explain`, each as soon as it is found.
class ExplanationPrinter : public analysis::ExplanationListener {
 public:
  virtual void end(const analysis::Explanation& explanation, const std::optional<Statistics>& statistics) = 0;
};

std::unique_ptr<ExplanationPrinter> make_explanation_text_printer(std::ostream& out,
                                                                  const grounder::Context& context,
                                                                  const analysis::Question& question,
                                                                  bool has_colour, bool is_plain = false);
std::unique_ptr<ExplanationPrinter> make_explanation_json_printer(std::ostream& out,
                                                                  const grounder::Context& context,
                                                                  const analysis::Question& question);
std::unique_ptr<ExplanationPrinter> make_explanation_patch_printer(std::ostream& out, std::ostream& messages,
                                                                   const grounder::Context& context);

inline std::string_view name_of(analysis::Explanation::Result result) {
  using enum analysis::Explanation::Result;
  if (result == kUnknown) {
    return "UNKNOWN";
  }
  return result == kConsistent ? "CONSISTENT" : "INCONSISTENT";
}

}  // namespace hexane::tools
