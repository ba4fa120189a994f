#include "tools/control/control.hpp"

#include <algorithm>
#include <utility>

namespace hexane::tools {

Control::Control(const ControlOptions& options)
    : context_{.stop = options.search.stop,
               .techniques = options.search.techniques,
               .profile = options.profile},
      environment_{context_, sources_, options.search, options.strategy} {
  sources_.options() = options.sources;
}

void Control::ground(std::span<const PartCall> parts, const hex::Task& task) {
  lowering_.take_subprograms(text());
  lowering_.expect_parts(text());
  try {
    grounder::ast::Program batch = parts_.batch_of(parts);
    lowering_.run(batch, {.earlier_atoms = [&] { return earlier_atoms(); }});
    steps().ground(batch, task);
    history_.add(std::move(batch), steps());
  } catch (...) {
    lowering_.forget_batch();
    throw;
  }
}

void Control::ground_once(const hex::Task& task) {
  grounder::ast::Program& batch = program();
  steps_ = std::make_unique<Steps>(environment_, grounder::Growth::kNone);
  steps_->ground(std::move(batch), task);
}

Steps& Control::steps() {
  if (!steps_) {
    steps_ = std::make_unique<Steps>(environment_, grounder::Growth::kInSteps);
  }
  return *steps_;
}

std::vector<grounder::ast::Fact> Control::earlier_atoms() {
  steps().make_atoms(std::nullopt);
  std::vector<grounder::ast::Fact> atoms;
  grounder::for_each_atom(
      steps().program(), context_.symbols, [](grounder::Signature /*predicate*/) { return true; },
      [&](grounder::Symbol atom, grounder::Literal /*literal*/) { atoms.push_back({atom, {}}); });
  return atoms;
}

void Control::end_rules(grounder::DirectRules& rules, AddedRules added) {
  rules.end();
  context_.work_on({});
  lowering_.expect(added.predicates);
  history_.add({.facts = std::move(added.facts)}, steps(), added.has_other_rules);
}

grounder::ast::Program& Control::program(bool has_all_facts) {
  if (std::exchange(is_text_lowered_, true)) {
    return text();
  }
  lowering_.take_subprograms(text());
  if (steps_) {
    text() = unrolled();
    steps_.reset();
  } else {
    lowering_.run(text(), {.has_all_facts = has_all_facts});
  }
  return text();
}

analysis::Explanation Control::explain(analysis::Question question, analysis::ExplanationListener& listener) {
  try {
    program(question.domain.patterns.empty());
  } catch (const solver::Interrupted&) {
    return {.is_interrupted = true};
  }
  return explain(std::move(program()), std::move(question), listener, false);
}

analysis::Explanation Control::explain_steps(analysis::Question question,
                                             analysis::ExplanationListener& listener) {
  return explain(unrolled(), std::move(question), listener, true);
}

analysis::Explanation Control::explain(grounder::ast::Program program, analysis::Question question,
                                       analysis::ExplanationListener& listener, bool is_about_steps) {
  const grounder::SourceAccess::Snapshot snapshot(sources_);
  const analysis::KeptGrounding* kept = nullptr;
  try {
    if (question.premise && question.premise->kind == analysis::Premise::Kind::kNotCheaper) {
      find_optimum(program, *question.premise);
    } else if (is_about_steps && question.can_use_kept_grounding()) {
      kept = history_.grounding_for(question.domain, steps());
    }
  } catch (const solver::Interrupted&) {
    return {.is_interrupted = true};
  }
  return analysis::explain(std::move(program), question, environment_, listener, kept);
}

void Control::find_optimum(const grounder::ast::Program& program, analysis::Premise& premise) {
  if (std::ranges::none_of(program.statements, &grounder::ast::Statement::is_weak)) {
    throw grounder::InputError(
        {}, premise.option() + " needs a program with weak constraints, #minimize or #maximize");
  }
  Steps once(environment_, grounder::Growth::kNone);
  once.ground(program, {});
  hex::Summary summary;
  once.solve(
      {},
      [&](const hex::Model& model) {
        // Without an instance of a weak constraint, every answer set costs nothing.
        premise.optimum = model.costs.empty() ? std::vector<std::int64_t>{0} : model.costs;
        premise.priorities = model.priorities;
        premise.priorities.resize(premise.optimum.size());
      },
      summary);
}

}  // namespace hexane::tools
