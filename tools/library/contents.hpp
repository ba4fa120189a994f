// What the classes of the installed header share.
#pragma once

#include "tools/control/control.hpp"
#include "tools/library/hexane.hpp"

namespace hexane {

struct Program::Contents {
  void add_to(tools::Control& control) const;
  Explanation answer(const Question& question, analysis::StepLimit steps) const;

  /// Each with its name first.
  std::vector<std::pair<std::string, std::string>> texts;
  std::vector<std::pair<hex::Declaration, SourceFunction>> sources;
};

namespace library {

/// Runs `job` on a large stack, and turns a mistake in the program into an `Error`.
void run(tools::Control& control, const std::function<void()>& job);

void add_text(std::string name, std::string text, tools::Control& control);

inline hex::Task all_best_answer_sets() {
  return {.limit = 0, .optimisation = hex::Task::OptimisationMode::kAllOptimal};
}

/// Leaves out the answer sets on the way to the optimum. Throws `solver::Cancelled` if the user has had
/// enough.
void pass_on(const hex::Model& model, grounder::SymbolTable& symbols,
             const std::function<bool(const AnswerSet&)>& on_answer_set);

/// One of the functions of `Control` that explain.
using Explain = analysis::Explanation (tools::Control::*)(analysis::Question, analysis::ExplanationListener&);

Explanation answer(const Question& question, Explain explain, tools::Control& control,
                   analysis::StepLimit steps = {});

}  // namespace library
}  // namespace hexane
