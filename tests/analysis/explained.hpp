#pragma once

#include <algorithm>
#include <stop_token>
#include <string>
#include <vector>

#include "analysis/explain/explain.hpp"
#include "grounder/syntax/parser.hpp"
#include "tests/reference/input_problem.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests {

/// All that `explain` reports for a program text, with atoms as strings.
class Explained final : public analysis::ExplanationListener {
 public:
  /// It is interrupted once it has a reason or repair of at most `stop_at_size` atoms.
  Explained(const std::string& program, const analysis::Question& question, int stop_at_size = -1,
            const AddSources& add_sources = {}, const solver::Techniques& techniques = {})
      : control_({.search = {.stop = stop_.get_token(), .techniques = techniques}}),
        stop_at_size_(stop_at_size) {
    if (add_sources) {
      add_sources(control_.sources());
    }
    control_.add_text("test.lp", program);
    explanation = control_.explain(question, *this);
  }

  /// Grounds the program as one step, for `assign` and `ask`.
  explicit Explained(const std::string& program) {
    control_.add_text("test.lp", program);
    const tools::PartCall base{control_.context().symbols.intern("base")};
    control_.ground({&base, 1}, {});
  }
  /// Returns whether the atom is external.
  bool assign(const std::string& atom, analysis::ExternalValue value) {
    tools::Steps& steps = control_.steps();
    const grounder::Literal literal =
        steps.literal_of(grounder::parse_value(atom, control_.context().symbols));
    steps.assign_external(literal, value);
    return steps.grounder().history().externals().contains(literal);
  }
  void ask(const analysis::Question& question) {
    reasons.clear();
    repairs.clear();
    explanation = control_.explain_steps(question, *this);
  }
  std::uint64_t grounding_effort() const { return ~context_.effort_left; }

  void on_reason(const analysis::Reason& reason) override {
    reasons.push_back({texts(reason.present), texts(reason.absent)});
    is_minimal = reason.is_minimal;
    are_rules_minimal = reason.are_rules_minimal;
    argument = reason.argument;
    lines.clear();
    std::ranges::for_each(reason.rules, [&](auto rule) { lines.push_back(context_.files.line(rule)); });
  }
  void on_repair(const analysis::Repair& repair) override {
    repairs.push_back({texts(repair.add), texts(repair.remove)});
  }
  void on_suggestion(const analysis::Suggestion& suggestion) override { suggestions.push_back(suggestion); }
  void on_optimum(const std::vector<std::int64_t>& costs) override { optimum = costs; }
  void on_progress(std::size_t size) override {
    if (static_cast<int>(size) <= stop_at_size_) {
      stop_.request_stop();
    }
  }

  reference::AtomSet texts(const std::vector<analysis::DomainAtom>& atoms) const {
    reference::AtomSet set;
    std::ranges::for_each(atoms,
                          [&](const auto& input) { set.insert(context_.symbols.to_string(input.atom)); });
    return set;
  }

  const grounder::SymbolTable& symbols() const { return context_.symbols; }
  std::string text_of(grounder::Symbol symbol) const { return context_.symbols.to_string(symbol); }
  std::uint32_t line_of(grounder::Location location) const {
    return location.is_known() ? context_.files.line(location) : 0;
  }

  /// One line for each step, as in `a holds. @2 a :- b.`
  std::string step_lines() const {
    std::string text;
    for (const analysis::Step& step : argument.steps) {
      text += step.text + " @" + std::to_string(line_of(step.rule)) + " " + step.instance + "\n";
    }
    return text;
  }

  bool is_inconsistent() const { return explanation.result == analysis::Explanation::Result::kInconsistent; }

  analysis::Explanation explanation;
  std::vector<reference::Reason> reasons;
  /// The atoms to add, as `present`, and those to remove, as `absent`.
  std::vector<reference::Reason> repairs;
  std::vector<analysis::Suggestion> suggestions;
  std::vector<std::int64_t> optimum;
  // Of the last reason.
  bool is_minimal = false;
  bool are_rules_minimal = false;
  analysis::Argument argument;
  std::vector<std::uint32_t> lines;

 private:
  std::stop_source stop_;
  tools::Control control_;
  const grounder::Context& context_ = control_.context();
  int stop_at_size_ = -1;
};

inline std::size_t size_of(const reference::Reason& reason) {
  return reason.present.size() + reason.absent.size();
}

/// `a, not b`
inline std::string literals_of(const reference::Reason& reason) {
  std::string text;
  std::ranges::for_each(reason.present, [&](const auto& atom) { text += (text.empty() ? "" : ", ") + atom; });
  std::ranges::for_each(reason.absent,
                        [&](const auto& atom) { text += (text.empty() ? "not " : ", not ") + atom; });
  return text;
}

/// Sorted, as in `(a, not b) (c)`.
inline std::string list_of(std::vector<reference::Reason> reasons) {
  std::ranges::sort(reasons);
  std::string text;
  std::ranges::for_each(
      reasons, [&](const auto& reason) { text += (text.empty() ? "(" : " (") + literals_of(reason) + ")"; });
  return text;
}

}  // namespace hexane::tests
