#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "grounder/syntax/lexer.hpp"
#include "tools/explain/costs_text.hpp"
#include "tools/explain/explanation_printer.hpp"
#include "tools/explain/explanation_style.hpp"
#include "tools/explain/step_lines.hpp"
#include "tools/printers/quoting.hpp"

namespace hexane::tools {

using analysis::DomainAtom;
using analysis::Explanation;
using analysis::Question;

namespace {

/// Longer atoms do not push the other lines' places to the right.
constexpr std::size_t kMaxAlignedWidth = 48;

std::string shell_quoted(const std::string& text) {
  std::string quoted = "'";
  for (const char character : text) {
    quoted += character == '\'' ? std::string("'\\''") : std::string(1, character);
  }
  return quoted + "'";
}

class ExplanationText final : public ExplanationPrinter, private ExplanationStyle {
 public:
  ExplanationText(std::ostream& out, const ExplanationStyle& style, const Question& question)
      : ExplanationStyle(style), out_(out), question_(question) {}

  void on_reason(const analysis::Reason& reason) override {
    begin_item();
    if (reason.present.empty() && reason.absent.empty()) {
      out_ << fmt::format("No input in the domain helps: whichever of its facts are given, {}.\n", claim());
    } else {
      out_ << fmt::format("{}{}: {} as long as\n", paint(kBold, title("Reason")),
                          reason.is_minimal ? "" : " (may not be minimal)", claim());
      print_reason(reason);
    }
    if (reason.argument.steps.empty()) {
      print_rules(reason.rules);
    } else {
      out_ << paint(kBold, "Why:") << '\n';
      print_steps(reason.argument);
    }
  }

  void on_suggestion(const analysis::Suggestion& suggestion) override {
    if (items_ == 0) {
      begin_item();
      out_ << fmt::format("Each of these edits gives {}. The likeliest is first.\n",
                          question_.premise ? "an answer set that is as you asked" : "an answer set");
    } else {
      ++items_;
    }
    print_suggestion(suggestion, items_, out_);
  }

  void on_optimum(const std::vector<std::int64_t>& costs) override { optimum_ = costs; }

  void on_cost_range(const std::vector<std::int64_t>& best, const std::vector<std::int64_t>& lower) override {
    best_costs_ = best;
    optimum_ = lower;
  }

  void on_repair(const analysis::Repair& repair) override {
    begin_item();
    out_ << paint(kBold, title("Repair")) << ": there is an answer set if you\n";
    print_atoms({{{"remove ", kMagenta, repair.remove}, {"add    ", kCyan, repair.add}}}, repair.sentences);
  }

  void end(const Explanation& explanation, const std::optional<Statistics>& statistics) override {
    if (items_ == 0) {
      out_ << paint(kBold, name_of(explanation.result)) << '\n';
      print_outcome_without_items(explanation);
    }
    print_advice(explanation.advice);
    if (!best_costs_.empty()) {
      out_ << fmt::format(
          "\nThe best answer set that was found costs {}, which is not proved to be the optimum. {}\n",
          fmt::join(best_costs_, " "),
          optimum_.empty() ? "No lower bound is known."
                           : fmt::format("The lower bound is {}.", fmt::join(optimum_, " ")));
    }
    if (explanation.used_input_grounding && question_.grounding == Question::Grounding::kAuto && items_ > 0) {
      out_ << "\nGrounding for the whole domain is too large, so this comes from the given input alone.\n"
              "A smaller domain, or --grounding=domain, gives exact reasons.\n";
    } else if (explanation.is_interrupted && items_ > 0) {
      out_ << "\nThe search was cut short; this is the best that was found.\n";
    } else if (question_.kind == Question::Kind::kSuggestions && items_ > 0) {
      out_ << "\nWith --diff, the first is printed as a patch.\n";
    } else if (!explanation.is_complete && items_ > 0) {
      out_ << "\nThere may be more; --all lists them.\n";
    } else if (question_.kind == Question::Kind::kReasons && !question_.steps.is_none() &&
               !question_.is_for_any_input && items_ > 0 && explanation.allows_suggestions) {
      out_ << "\nTry --suggest for edits that give an answer set.\n";
    }
    if (statistics) {
      print_statistics(*statistics, out_);
    }
  }

 private:
  struct Group {
    std::string_view label;
    std::string_view colour;
    const std::vector<DomainAtom>& atoms;
  };

  std::string title(std::string_view noun) const {
    return question_.count ? fmt::format("{} {}", noun, items_) : std::string(noun);
  }

  void begin_item() {
    if (items_++ == 0) {
      out_ << paint(kBold, "INCONSISTENT") << (question_.is_for_any_input ? " for some input\n" : "\n");
    }
    out_ << '\n';
  }

  void print_reason(const analysis::Reason& reason) {
    print_atoms({{{"present", kMagenta, reason.present}, {"missing", kCyan, reason.absent}}},
                reason.sentences);
  }

  void print_atoms(const std::array<Group, 2>& groups, const analysis::AtomSentences& all_sentences) {
    const analysis::AtomSentences sentences = is_plain ? all_sentences : analysis::AtomSentences();
    std::vector<std::pair<const Group*, FactLine>> lines;
    const bool folds = question_.kind == Question::Kind::kReasons && !question_.steps.is_none();
    for (const Group& group : groups) {
      for (FactLine& line : folds ? fact_lines(group.atoms, question_.steps.is_all(), sentences, context)
                                  : std::vector<FactLine>()) {
        lines.emplace_back(&group, std::move(line));
      }
      for (const DomainAtom& input : folds ? std::span<const DomainAtom>() : group.atoms) {
        lines.emplace_back(&group, fact_line(input, sentences, context));
      }
    }
    std::size_t width = 0;
    std::ranges::for_each(lines, [&](const auto& line) {
      width = std::max(
          width, line.second.location.is_known() ? std::min(line.second.text.size(), kMaxAlignedWidth) : 0);
    });
    for (const auto& [group, line] : lines) {
      out_ << "  " << paint(group->colour, group->label) << "  ";
      out_ << (line.location.is_known() ? fmt::format("{:<{}}  {}", line.text, width,
                                                      paint(kFaint, context.files.place(line.location)))
                                        : line.text)
           << '\n';
    }
  }

  void print_steps(const analysis::Argument& argument) {
    for (std::size_t position = 0; position < argument.steps.size(); ++position) {
      print_step(argument, position, out_);
    }
    print_omission(argument, out_);
  }

  /// What the inconsistency means to the user.
  std::string claim() const {
    if (!question_.premise) {
      return "there is no answer set";
    }
    if (question_.premise->kind == analysis::Premise::Kind::kNotCheaper) {
      return optimum_.empty() ? "there is no answer set"
                              : fmt::format("no answer set costs less than {}", fmt::join(optimum_, " "));
    }
    return fmt::format("{} answer set has '{}'",
                       question_.premise->kind == analysis::Premise::Kind::kAlways ? "every" : "no",
                       printable(question_.premise->literals));
  }

  void print_counterexample(const analysis::Counterexample& counterexample) {
    const analysis::Premise& premise = question_.premise.value();
    const bool is_always = premise.kind == analysis::Premise::Kind::kAlways;
    const std::string literals = printable(premise.literals);
    out_ << fmt::format("\nThis answer set {} '{}':\n ", is_always ? "does not have" : "has", literals);
    for (const grounder::Symbol symbol : counterexample.answer_set) {
      out_ << ' ' << context.symbols.to_string(symbol);
    }
    out_ << (counterexample.answer_set.empty() ? " (no atom is shown)\n" : "\n");
    if (counterexample.derivation && !counterexample.derivation->steps.empty()) {
      out_ << "Another one has it, in this way:\n";
      print_steps(*counterexample.derivation);
    } else if (is_always && !question_.steps.is_none()) {
      out_ << (counterexample.derivation
                   ? "Another one has it.\n"
                   : fmt::format("No answer set has it; --why-not={} says why.\n", shell_quoted(literals)));
    }
  }

  void print_rules(const std::vector<grounder::Location>& rules) {
    if (rules.empty()) {
      return;
    }
    out_ << "because of\n";
    std::size_t width = 0;
    std::ranges::for_each(
        rules, [&](grounder::Location rule) { width = std::max(width, context.files.place(rule).size()); });
    for (const grounder::Location rule : rules) {
      out_ << "  " << paint(kFaint, fmt::format("{:<{}}", context.files.place(rule), width)) << "  ";
      for (const char character : grounder::rule_text(context.files, rule)) {
        out_ << character << std::string(character == '\n' ? width + 4 : 0, ' ');
      }
      out_ << '\n';
    }
  }

  void print_outcome_without_items(const Explanation& explanation) {
    const CostsText costs{context, explanation.sentences, is_plain};
    if (explanation.check) {
      print_check(*explanation.check);
    } else if (explanation.plan) {
      out_ << costs.plan(*explanation.plan);
    } else if (const auto& found = explanation.counterexample) {
      out_ << (found->costs ? costs.comparison(*found->costs, printable(question_.premise.value().literals))
                            : "");
      if (!found->costs || !is_plain) {
        print_counterexample(*found);
      }
      out_ << (!found->costs && explanation.is_interrupted
                   ? "\nThe search was cut short before it found the costs.\n"
                   : "");
    } else if (explanation.is_interrupted) {
      out_ << fmt::format("\nThe search was cut short before it found {}.\n",
                          best_costs_.empty() ? "anything" : "a reason");
    } else if (explanation.result == Explanation::Result::kInconsistent &&
               question_.kind == Question::Kind::kSuggestions) {
      out_ << "\nNo small edit was found that gives an answer set.\n";
    } else if (explanation.result == Explanation::Result::kInconsistent) {
      out_ << "\nThere is no repair: no input in the domain helps.\n";
    } else if (question_.is_for_any_input) {
      out_ << "\nThere is no reason: every input in the domain has an answer set.\n";
    } else {
      out_ << "\nThe program has an answer set.\n";
    }
  }

  void print_check(const analysis::Check& check) {
    if (!check.is_reason) {
      out_ << "\nThis is not a reason: there is an answer set with "
           << (check.counterexample.empty() ? "no fact of the domain.\n"
                                            : "these facts of the domain, and no others:\n");
      print_reason({.present = check.counterexample});
    } else if (!check.smaller) {
      out_ << "\nThis is a reason, and it is minimal.\n";
    } else if (check.smaller->present.empty() && check.smaller->absent.empty()) {
      out_ << "\nThis is a reason, but not a minimal one: no input in the domain has an answer set.\n";
    } else {
      out_ << "\nThis is a reason, but not a minimal one. There is no answer set as long as\n";
      print_reason(*check.smaller);
    }
  }

  void print_advice(const analysis::Advice& advice) {
    if (!advice.undefined_predicates.empty()) {
      out_ << fmt::format("\nThese rules depend on {}, which no fact or rule defines.\n",
                          fmt::join(advice.undefined_predicates, ", "));
      if (advice.helpful_domains.empty()) {
        out_ << "If that is input, list its possible atoms, as in --domain='p(1..3)'.\n";
      }
    }
    if (!advice.helpful_domains.empty()) {
      out_ << "\nA change outside the domain would help. Try\n";
      for (const std::string& pattern : advice.helpful_domains) {
        out_ << "  " << paint(kBold, "--domain=" + shell_quoted(pattern)) << '\n';
      }
    }
  }

  std::ostream& out_;
  const Question& question_;
  /// If the optimum is not known. `optimum_` is a lower bound then.
  std::vector<std::int64_t> best_costs_;
  std::vector<std::int64_t> optimum_;
  std::uint64_t items_ = 0;
};

}  // namespace

std::unique_ptr<ExplanationPrinter> make_explanation_text_printer(std::ostream& out,
                                                                  const grounder::Context& context,
                                                                  const Question& question, bool has_colour,
                                                                  bool is_plain) {
  return std::make_unique<ExplanationText>(
      out, ExplanationStyle{context, has_colour, is_plain, question.steps.is_all()}, question);
}

}  // namespace hexane::tools
