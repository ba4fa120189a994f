#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tools/compare/verdict_printers.hpp"
#include "tools/printers/quoting.hpp"

namespace hexane::tools {
namespace {

using analysis::Disagreement;
using analysis::Verdict;

class VerdictText {
 public:
  VerdictText(const Verdict& verdict, const analysis::CompareOptions& options, const ExplanationStyle& style,
              std::ostream& out)
      : verdict_(verdict), options_(options), style_(style), out_(out) {}

  void print() {
    out_ << style_.paint(ExplanationStyle::kBold, name_of(verdict_.result())) << '\n';
    if (verdict_.result() == Verdict::Result::kSame) {
      print_sameness();
    } else if (verdict_.inputs.size() > 1) {
      print_inputs();
    }
    for (const Disagreement::Kind kind : {Disagreement::Kind::kExtra, Disagreement::Kind::kMissing}) {
      for (const Disagreement& one : verdict_.disagreements) {
        if (one.kind == kind && (options_.steps.is_all() || &one == smallest(kind))) {
          print_disagreement(one);
        }
      }
    }
    print_suggestions();
    if (verdict_.is_interrupted) {
      out_ << (verdict_.disagreements.empty() ? "\nThe search was cut short before it found a difference.\n"
                                              : "\nThe search was cut short; this is what was found.\n");
    }
  }

 private:
  void print_sameness() {
    const std::string where =
        verdict_.inputs.size() > 1 ? fmt::format(" on each of the {} inputs", verdict_.inputs.size()) : "";
    out_ << fmt::format(
        "\n{}{}{}.\n",
        options_.allows_fewer
            ? "The program has only answer sets of the reference, and one wherever the reference has one"
            : "The program has the answer sets of the reference",
        options_.allows_fewer && !where.empty() ? "," + where : where,
        options_.domain.empty() ? "" : ", with any facts of the domain");
  }

  void print_inputs() {
    out_ << '\n';
    for (const auto& [result, label] : {std::pair(Verdict::Result::kDifferent, "Different on"),
                                        {Verdict::Result::kSame, "The same on"},
                                        {Verdict::Result::kUnknown, "Not decided on"}}) {
      std::vector<std::string> names;
      for (const Verdict::OnInput& input : verdict_.inputs) {
        input.result == result ? names.push_back(printable(input.name)) : void();
      }
      out_ << (names.empty() ? "" : fmt::format("{} {}.\n", label, fmt::join(names, ", ")));
    }
  }

  const Disagreement* smallest(Disagreement::Kind kind) const {
    return &*std::ranges::min_element(verdict_.disagreements, {}, [&](const Disagreement& one) {
      return std::tuple(one.kind != kind, one.argument.steps.empty(), one.facts.size(),
                        one.answer_set.size());
    });
  }

  std::string atoms(const std::vector<grounder::Symbol>& symbols, std::string_view if_none) const {
    std::string text;
    std::ranges::for_each(symbols,
                          [&](grounder::Symbol one) { text += " " + style_.context.symbols.to_string(one); });
    return fmt::format(" {}\n", symbols.empty() ? if_none : printable(text));
  }

  void print_disagreement(const Disagreement& one) {
    const bool is_extra = one.kind == Disagreement::Kind::kExtra;
    const std::string file = one.input.empty() ? "" : "on " + printable(one.input) + ", ";
    out_ << fmt::format("\n{}: {}", style_.paint(ExplanationStyle::kBold, is_extra ? "Extra" : "Missing"),
                        file);
    if (!options_.domain.empty()) {
      out_ << (one.facts.empty() ? "with no fact of the domain, "
                                 : "with the facts\n" + atoms(one.facts, ""));
    }
    if (!is_extra && options_.allows_fewer) {
      out_ << "the program has no answer set, and the reference has this one:\n";
    } else {
      out_ << fmt::format("only the {} has this answer set:\n", is_extra ? "program" : "reference");
    }
    out_ << atoms(one.answer_set, " (no compared atom holds)")
         << (one.is_smallest ? "" : "There may be a smaller one.\n");
    const std::vector<analysis::Step>& steps = one.argument.steps;
    for (std::size_t number = 0; number < steps.size(); ++number) {
      if (number == 0 || number == one.first_step_of_program) {
        const std::string_view heading =
            is_extra ? (number == 0 ? "Why the reference rejects it:" : "How the program comes to it:")
                     : "Why the program rejects it:";
        out_ << style_.paint(ExplanationStyle::kBold, heading) << '\n';
      }
      style_.print_step(one.argument, number, out_);
    }
    ExplanationStyle::print_omission(one.argument, out_);
  }

  void print_suggestions() {
    if (verdict_.disagreements.empty()) {
      return;
    }
    if (verdict_.suggestions.empty()) {
      out_ << (options_.suggestions == 0 ? "\nTry --suggest for edits that make the two the same.\n"
                                         : "\nNo few edits were found that make the two the same.\n");
      return;
    }
    out_ << "\nAfter each of these, the result is SAME. The likeliest is first.\n";
    for (std::size_t number = 0; number < verdict_.suggestions.size(); ++number) {
      style_.print_suggestion(verdict_.suggestions[number], number + 1, out_);
    }
    out_ << "\nWith --diff, the first is printed as a patch.\n";
  }

  const Verdict& verdict_;
  const analysis::CompareOptions& options_;
  const ExplanationStyle& style_;
  std::ostream& out_;
};

}  // namespace

void print_verdict(const Verdict& verdict, const analysis::CompareOptions& options,
                   const ExplanationStyle& style, std::ostream& out) {
  VerdictText(verdict, options, style, out).print();
}

}  // namespace hexane::tools
