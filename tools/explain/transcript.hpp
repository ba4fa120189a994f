#pragma once

#include <array>
#include <memory>
#include <optional>
#include <sstream>
#include <string>

#include "tools/explain/explanation_printer.hpp"

namespace hexane::tools {

/// Keeps an explanation in each of its forms, for a caller that is no command line.
class Transcript final : public analysis::ExplanationListener {
 public:
  Transcript(const grounder::Context& context, const analysis::Question& question)
      : printers_{make_explanation_json_printer(json_, context, question),
                  make_explanation_text_printer(text_, context, question, false),
                  make_explanation_text_printer(plain_, context, question, false, true)} {}

  void on_reason(const analysis::Reason& reason) override {
    first_reason_ = first_reason_ ? first_reason_ : reason;
    tell(&ExplanationListener::on_reason, reason);
  }
  void on_repair(const analysis::Repair& repair) override { tell(&ExplanationListener::on_repair, repair); }
  void on_suggestion(const analysis::Suggestion& suggestion) override {
    tell(&ExplanationListener::on_suggestion, suggestion);
  }
  void on_optimum(const std::vector<std::int64_t>& costs) override {
    tell(&ExplanationListener::on_optimum, costs);
  }
  void on_cost_range(const std::vector<std::int64_t>& best, const std::vector<std::int64_t>& lower) override {
    tell(&ExplanationListener::on_cost_range, best, lower);
  }
  void end(const analysis::Explanation& explanation) {
    tell(&ExplanationPrinter::end, explanation, std::nullopt);
  }

  const std::optional<analysis::Reason>& first_reason() const { return first_reason_; }
  std::string json() const { return json_.str(); }
  std::string text() const { return text_.str(); }
  std::string plain() const { return plain_.str(); }

 private:
  template <typename Event, typename... Arguments>
  void tell(Event event, const Arguments&... arguments) {
    for (const std::unique_ptr<ExplanationPrinter>& printer : printers_) {
      ((*printer).*event)(arguments...);
    }
  }

  std::ostringstream json_;
  std::ostringstream text_;
  std::ostringstream plain_;
  std::array<std::unique_ptr<ExplanationPrinter>, 3> printers_;
  std::optional<analysis::Reason> first_reason_;
};

}  // namespace hexane::tools
