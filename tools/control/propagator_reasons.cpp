// `explain` for a program that has propagators.
#include <algorithm>

#include "tools/control/control.hpp"
#include "tools/control/rules_as_statements.hpp"

namespace hexane::tools {
namespace {

using analysis::Premise;
using analysis::Question;
using Result = analysis::Explanation::Result;

/// With fewer facts, a propagator might give other nogoods. So no reason is known to be minimal.
class ModestListener final : public analysis::ExplanationListener {
 public:
  explicit ModestListener(analysis::ExplanationListener& listener) : listener_(listener) {}

  void on_reason(const analysis::Reason& found) override {
    analysis::Reason reason = found;
    reason.is_minimal = reason.present.empty() && reason.absent.empty();
    reason.are_rules_minimal = false;
    listener_.on_reason(reason);
  }
  void on_repair(const analysis::Repair& repair) override { listener_.on_repair(repair); }

 private:
  analysis::ExplanationListener& listener_;
};

void refuse_other_inputs(const Question& question) {
  if (question.kind != Question::Kind::kReasons || question.count.value_or(1) != 1 ||
      question.is_for_any_input || question.size == Question::Size::kSmallest ||
      (question.premise && question.premise->kind == Premise::Kind::kNotCheaper)) {
    throw grounder::InputError({},
                               "a propagator cannot be asked about other facts, so explain gives one reason "
                               "here, also for why and why_not, and answers no other question");
  }
}

/// An answer set that has none of the `denied` conjunctions.
std::optional<analysis::Counterexample> find_answer_set(Control& control, const analysis::Denial& denial) {
  Steps& steps = control.steps();
  grounder::SymbolTable& symbols = control.context().symbols;
  // Each way to escape the denial is a list of assumptions. It has one body, or bodies of one literal each.
  std::vector<std::vector<grounder::Literal>> ways(denial.bodies.size() == 1 ? 0 : 1);
  for (const auto& body : denial.bodies) {
    for (const analysis::GroundLiteral& literal : body) {
      (denial.bodies.size() == 1 ? ways.emplace_back() : ways[0])
          .push_back(steps.literal_of(literal.atom).with_sign(!literal.is_positive));
    }
  }
  std::optional<analysis::Counterexample> found;
  const auto keep = [&](const hex::Model& model) {
    std::set<grounder::Symbol> atoms;
    model.for_each_shown([&](const grounder::ShownSymbol& shown) { atoms.insert(shown.as_term(symbols)); });
    std::ranges::for_each(model.totals(symbols, false),
                          [&](const auto& total) { atoms.insert(total.first); });
    std::ranges::copy_if(denial.atoms, std::inserter(atoms, atoms.end()),
                         [&](grounder::Symbol atom) { return model.unit->holds(steps.literal_of(atom)); });
    found = {.answer_set = {atoms.begin(), atoms.end()}};
  };
  for (auto way = ways.begin(); way != ways.end() && !found; ++way) {
    hex::Summary summary;
    control.solve({.optimisation = hex::Task::OptimisationMode::kIgnore}, keep, summary,
                  {.assumptions = *way});
  }
  return found;
}

}  // namespace

analysis::Explanation explain_with_propagators(
    Control& control, const Question& question, analysis::ExplanationListener& listener,
    const std::function<analysis::Explanation(grounder::ast::Program, analysis::ExplanationListener&)>&
        explain) {
  refuse_other_inputs(question);
  if (question.proof) {
    control.refuse_propagators("a proof");
  }
  const analysis::Denial denial =
      question.premise
          ? deny(*question.premise, control.history().unrolled(control.steps()), control.environment())
          : analysis::Denial();
  // What the solvers have learned rests on nogoods that nobody has noted.
  control.steps().discard_solvers();
  const auto end_logs = [](Control* owner) {
    std::ranges::for_each(owner->propagators(), [](const auto& one) { one->log.reset(); });
  };
  const std::unique_ptr<Control, decltype(end_logs)> at_end(&control, end_logs);
  std::ranges::for_each(control.propagators(), [](const auto& one) { one->log.emplace(); });
  if (std::optional<analysis::Counterexample> found = find_answer_set(control, denial)) {
    return {.result = Result::kConsistent,
            .is_complete = true,
            .counterexample = question.premise ? std::move(found) : std::nullopt};
  }

  RulesAsStatements writer(control.steps(), control.context());
  grounder::ast::Program program = control.history().unrolled(control.steps(), writer);
  for (const auto& propagator : control.propagators()) {
    writer.write_nogoods(propagator->log.value(), propagator->file_name(), program);
  }
  ModestListener modest(listener);
  analysis::Explanation explanation = explain(std::move(program), modest);
  if (explanation.result == Result::kConsistent) {
    throw grounder::InputError({},
                               "there is no answer set, but that cannot be explained: a propagator's nogoods "
                               "have literals of the solver's own, such as its decisions");
  }
  explanation.allows_suggestions = false;
  return explanation;
}

}  // namespace hexane::tools
