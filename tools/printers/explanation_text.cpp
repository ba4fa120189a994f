#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "grounder/syntax/lexer.hpp"
#include "tools/printers/explanation_printer.hpp"

namespace hexane::tools {

using analysis::DomainAtom;
using analysis::Explanation;
using analysis::Question;

namespace {

// ANSI codes.
constexpr std::string_view kBold = "1";
constexpr std::string_view kFaint = "2";
constexpr std::string_view kMagenta = "35";
constexpr std::string_view kCyan = "36";

/// Longer atoms do not push the other lines' places to the right.
constexpr std::size_t kMaxAlignedWidth = 48;

std::string shell_quoted(const std::string& text) {
  std::string quoted = "'";
  for (const char character : text) {
    quoted += character == '\'' ? std::string("'\\''") : std::string(1, character);
  }
  return quoted + "'";
}

class ExplanationText final : public ExplanationPrinter {
 public:
  ExplanationText(std::ostream& out, const grounder::Context& context, const Question& question,
                  bool has_colour)
      : out_(out), context_(context), question_(question), has_colour_(has_colour) {}

  void on_reason(const analysis::Reason& reason) override {
    begin_item();
    if (reason.present.empty() && reason.absent.empty()) {
      out_ << "No input in the domain helps: whichever of its facts are given, there is no answer set.\n";
    } else {
      out_ << fmt::format("{}{}: there is no answer set as long as\n", paint(kBold, title("Reason")),
                          reason.is_minimal ? "" : " (may not be minimal)");
      print_reason(reason);
    }
    print_rules(reason.rules);
  }

  void on_repair(const analysis::Repair& repair) override {
    begin_item();
    out_ << paint(kBold, title("Repair")) << ": there is an answer set if you\n";
    print_atoms({{{"remove ", kMagenta, repair.remove}, {"add    ", kCyan, repair.add}}});
  }

  void end(const Explanation& explanation, const std::optional<Statistics>& statistics) override {
    if (items_ == 0) {
      out_ << paint(kBold, name_of(explanation.result)) << '\n';
      print_outcome_without_items(explanation);
    }
    print_advice(explanation.advice);
    if (explanation.used_input_grounding && question_.grounding == Question::Grounding::kAuto && items_ > 0) {
      out_ << "\nGrounding for the whole domain is too large, so this comes from the given input alone.\n"
              "A smaller domain, or --grounding=domain, gives exact reasons.\n";
    } else if (explanation.is_interrupted && items_ > 0) {
      out_ << "\nThe search was cut short; this is the best that was found.\n";
    } else if (!explanation.is_complete && items_ > 0) {
      out_ << "\nThere may be more; --all lists them.\n";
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

  std::string paint(std::string_view code, std::string_view text) const {
    return has_colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
  }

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
    print_atoms({{{"present", kMagenta, reason.present}, {"missing", kCyan, reason.absent}}});
  }

  void print_atoms(const std::array<Group, 2>& groups) {
    std::size_t width = 0;
    for (const Group& group : groups) {
      for (const DomainAtom& input : group.atoms) {
        width = std::max(width, std::min(context_.symbols.to_string(input.atom).size(), kMaxAlignedWidth));
      }
    }
    for (const Group& group : groups) {
      for (const DomainAtom& input : group.atoms) {
        const std::string atom = context_.symbols.to_string(input.atom);
        out_ << "  " << paint(group.colour, group.label) << "  ";
        out_ << (input.location.is_known() ? fmt::format("{:<{}}  {}", atom, width,
                                                         paint(kFaint, context_.files.place(input.location)))
                                           : atom)
             << '\n';
      }
    }
  }

  void print_rules(const std::vector<grounder::Location>& rules) {
    if (rules.empty()) {
      return;
    }
    out_ << "because of\n";
    std::size_t width = 0;
    std::ranges::for_each(
        rules, [&](grounder::Location rule) { width = std::max(width, context_.files.place(rule).size()); });
    for (const grounder::Location rule : rules) {
      out_ << "  " << paint(kFaint, fmt::format("{:<{}}", context_.files.place(rule), width)) << "  ";
      for (const char character : grounder::rule_text(context_.files, rule)) {
        out_ << character << std::string(character == '\n' ? width + 4 : 0, ' ');
      }
      out_ << '\n';
    }
  }

  void print_outcome_without_items(const Explanation& explanation) {
    if (explanation.check) {
      print_check(*explanation.check);
    } else if (explanation.is_interrupted) {
      out_ << "\nThe search was cut short before it found anything.\n";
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
  const grounder::Context& context_;
  const Question& question_;
  bool has_colour_;
  std::uint64_t items_ = 0;
};

}  // namespace

std::unique_ptr<ExplanationPrinter> make_explanation_text_printer(std::ostream& out,
                                                                  const grounder::Context& context,
                                                                  const Question& question, bool has_colour) {
  return std::make_unique<ExplanationText>(out, context, question, has_colour);
}

}  // namespace hexane::tools
