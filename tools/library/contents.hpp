// What the classes of the installed header share.
#pragma once

#include "tools/control/control.hpp"
#include "tools/library/hexane.hpp"

namespace hexane {

struct Program::Contents {
  void add_to(tools::Control& control) const;
  void add_sources_to(tools::Control& control) const;
  Explanation answer(const Question& question, analysis::StepLimit steps,
                     const std::optional<std::string>& proof = {}) const;
  Report report(const analysis::Question& question) const;
  bool solve(const OnItemised& on_answer_set, bool itemises) const;

  /// Each with its name first.
  std::vector<std::pair<std::string, std::string>> texts;
  std::vector<std::pair<hex::Declaration, SourceFunction>> sources;
};

namespace library {

/// Runs `job` on a large stack, and turns a mistake in the program into an `Error`.
void run(tools::Control& control, const std::function<void()>& job);

/// Throws an `Error` if it is none.
grounder::Symbol term_of(const std::string& text, grounder::SymbolTable& symbols);
Terms texts_of(grounder::Tuple tuple, const grounder::SymbolTable& symbols);
std::vector<Explanation::Step> public_steps(const analysis::Argument& argument,
                                            const grounder::Context& context);
Explanation::Edit public_edit(const analysis::Suggestion& suggestion, const grounder::Context& context);

void add_text(std::string name, std::string text, tools::Control& control);

std::unique_ptr<tools::Propagator> adapted(std::string name, std::shared_ptr<Propagator> propagator,
                                           tools::Control& control);

inline hex::Task all_best_answer_sets() {
  return {.limit = 0, .optimisation = hex::Task::OptimisationMode::kAllOptimal};
}

/// Leaves out the answer sets on the way to the optimum. Throws `solver::Cancelled` if the user has had
/// enough.
void pass_on(const hex::Model& model, tools::Control& control, const OnItemised& on_answer_set,
             bool itemises);

inline OnItemised without_items(const std::function<bool(const AnswerSet&)>& on_answer_set) {
  return [&](const AnswerSet& answer_set, const std::vector<Citation>& /*paid*/) {
    return on_answer_set(answer_set);
  };
}

analysis::Question translated(const Question& question, analysis::StepLimit steps = {});

inline analysis::Question about_plan(const std::string& atoms) {
  return {.kind = analysis::Question::Kind::kPlan, .plan_name = "<plan>", .plan_text = atoms};
}

/// One of the functions of `Control` that explain.
using Explain = analysis::Explanation (tools::Control::*)(const analysis::Question&,
                                                          analysis::ExplanationListener&);

Explanation answer(const Question& question, Explain explain, tools::Control& control,
                   analysis::StepLimit steps = {}, const std::optional<std::string>& proof = {});
Report report(const analysis::Question& question, Explain explain, tools::Control& control);

}  // namespace library
}  // namespace hexane
