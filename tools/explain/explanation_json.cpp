#include <algorithm>
#include <array>
#include <utility>

#include "tools/explain/explanation_printer.hpp"
#include "tools/explain/json_parts.hpp"
#include "tools/printers/citations.hpp"

namespace hexane::tools {

using analysis::Explanation;
using Kind = analysis::Question::Kind;

namespace {

class ExplanationJson final : public ExplanationPrinter {
 public:
  ExplanationJson(std::ostream& out, const grounder::Context& context, Kind kind)
      : json_(out), context_(context), kind_(kind) {}

  void on_reason(const analysis::Reason& reason) override {
    begin(Explanation::Result::kInconsistent);
    json_.begin_object();
    print_atoms("Present", reason.present);
    print_atoms("Absent", reason.absent);
    json_.key("Minimal").boolean(reason.is_minimal);
    json_.key("Rules").begin_array();
    for (const grounder::Location rule : reason.rules) {
      json_.begin_object(JsonWriter::Layout::kInline);
      parts_.print_place(rule);
      json_.end();
    }
    json_.end();
    json_.key("RulesMinimal").boolean(reason.are_rules_minimal);
    parts_.print_steps(reason.argument);
    json_.end();
  }

  void on_suggestion(const analysis::Suggestion& suggestion) override {
    begin(Explanation::Result::kInconsistent);
    const analysis::Edit& edit = suggestion.edit;
    json_.begin_object(JsonWriter::Layout::kInline);
    if (edit.constant) {
      json_.key("Const").string(context_.symbols.text(edit.constant->name));
      json_.key("Value").integer(edit.constant->value);
    } else if (!edit.draft.empty()) {
      parts_.print_place(suggestion.rewrites.at(0).statement);
    } else if (edit.rule) {
      parts_.print_place(edit.rule->location);
      if (!edit.rule->instance.empty()) {
        json_.key("Instance").string(edit.rule->instance);
      }
    } else {
      parts_.print_symbols("Add", edit.add);
      print_atoms("Remove", edit.remove);
    }
    parts_.print_text_and_patch(suggestion);
    json_.end();
  }

  void on_optimum(const std::vector<std::int64_t>& costs) override { optimum_ = costs; }

  void on_cost_range(const std::vector<std::int64_t>& best, const std::vector<std::int64_t>& lower) override {
    cost_range_ = {best, lower};
  }

  void on_repair(const analysis::Repair& repair) override {
    begin(Explanation::Result::kInconsistent);
    json_.begin_object(JsonWriter::Layout::kInline);
    print_atoms("Add", repair.add);
    print_atoms("Remove", repair.remove);
    json_.end();
  }

  void end(const Explanation& explanation, const std::optional<Statistics>& statistics) override {
    begin(explanation.result);
    json_.end();
    if (const auto& check = explanation.check) {
      json_.key("IsReason").boolean(check->is_reason);
      json_.key("Minimal").boolean(check->is_reason && !check->smaller);
      if (!check->is_reason) {
        print_atoms("Counterexample", check->counterexample);
      }
    }
    if (const auto& counterexample = explanation.counterexample) {
      parts_.print_symbols("AnswerSet", counterexample->answer_set);
      if (counterexample->derivation) {
        parts_.print_steps(*counterexample->derivation);
      }
      if (counterexample->costs) {
        print_comparison(*counterexample->costs);
      }
    }
    if (explanation.plan) {
      print_plan(*explanation.plan);
    }
    if (cost_range_) {
      print_numbers("Costs", cost_range_->first);
      print_numbers("LowerBound", cost_range_->second);
    }
    print_numbers("Optimum", optimum_);
    json_.key("Complete").boolean(explanation.is_complete);
    if (statistics) {
      print_statistics(*statistics, json_);
    }
    json_.end();
  }

 private:
  /// Opens the document and its list, once.
  void begin(Explanation::Result result) {
    if (!std::exchange(has_begun_, true)) {
      json_.begin_object();
      json_.key("Result").string(name_of(result));
      constexpr std::array kLists{"Reasons", "Reasons", "Repairs", "Suggestions", "Reasons"};
      json_.key(kLists[static_cast<std::size_t>(kind_)]).begin_array();
    }
  }

  /// Unless there are none.
  void print_numbers(std::string_view key, const std::vector<std::int64_t>& numbers) {
    if (!numbers.empty()) {
      json_.key(key).begin_array(JsonWriter::Layout::kInline);
      std::ranges::for_each(numbers, [&](std::int64_t number) { json_.integer(number); });
      json_.end();
    }
  }

  void print_bill(const analysis::Bill& bill) {
    print_numbers("Costs", bill.costs);
    print_numbers("Priorities", bill.priorities);
    json_.key("Proved").boolean(bill.is_proved);
    print_citations(citations_of(bill.paid, context_), json_.key("Paid"));
  }

  void print_change(std::string_view key, const analysis::Difference& change) {
    json_.key(key).begin_object(JsonWriter::Layout::kInline);
    parts_.print_symbols("Add", change.add);
    parts_.print_symbols("Remove", change.remove);
    json_.end();
  }

  void print_comparison(const analysis::CostComparison& costs) {
    print_bill(costs.bill);
    print_citations(citations_of(costs.saved, context_), json_.key("Saved"));
    print_change("Change", costs.change);
    optimum_ = costs.optimum;
  }

  void print_plan(const analysis::PlanCheck& plan) {
    if (plan.is_consistent == true) {
      parts_.print_symbols("AnswerSet", plan.shown);
      print_bill(plan.bill);
    }
    print_citations(citations_of(plan.violations, context_), json_.key("Violations"));
    std::vector<grounder::Symbol> underivable;
    std::ranges::transform(plan.underivable, std::back_inserter(underivable), &grounder::ast::Fact::atom);
    parts_.print_symbols("Underivable", underivable);
    if (plan.nearest) {
      print_change("Nearest", *plan.nearest);
    }
  }

  void print_atoms(std::string_view key, const std::vector<analysis::DomainAtom>& atoms) {
    json_.key(key).begin_array(JsonWriter::Layout::kInline);
    for (const analysis::DomainAtom& input : atoms) {
      json_.string(context_.symbols.to_string(input.atom));
    }
    json_.end();
  }

  JsonWriter json_;
  const grounder::Context& context_;
  JsonParts parts_{json_, context_};
  Kind kind_;
  std::vector<std::int64_t> optimum_;
  std::optional<std::pair<std::vector<std::int64_t>, std::vector<std::int64_t>>> cost_range_;
  bool has_begun_ = false;
};

}  // namespace

std::unique_ptr<ExplanationPrinter> make_explanation_json_printer(std::ostream& out,
                                                                  const grounder::Context& context,
                                                                  const analysis::Question& question) {
  return std::make_unique<ExplanationJson>(out, context, question.kind);
}

}  // namespace hexane::tools
