#include "tools/control/control.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "tools/control/best_answer_set.hpp"
#include "tools/control/cost_items.hpp"

namespace hexane::tools {

Control::Control(const ControlOptions& options)
    : context_{.stop = options.search.stop,
               .techniques = options.search.techniques,
               .profile = options.profile},
      environment_{context_, sources_, options.search, options.strategy},
      cost_items_(std::make_unique<CostItems>(environment_)) {
  sources_.options() = options.sources;
}

Control::~Control() = default;

void Control::ground(std::span<const PartCall> parts, const hex::Task& task) {
  lowering_.take_subprograms(text());
  lowering_.expect_parts(text());
  try {
    grounder::ast::Program batch = parts_.batch_of(parts);
    lowering_.run(batch, {.earlier_atoms = [&] { return earlier_atoms(); }});
    steps().ground(batch, task);
    cost_items_->add(batch, &steps().program());
    history_.add(std::move(batch), steps());
  } catch (...) {
    lowering_.forget_batch();
    throw;
  }
}

void Control::ground_once(const hex::Task& task, bool itemises_costs, hex::ProofWriter* writer) {
  grounder::ast::Program& batch = program();
  if (itemises_costs) {
    cost_items_->add(batch, nullptr);
  }
  steps_ = std::make_unique<Steps>(environment_, grounder::Growth::kNone);
  writer == nullptr ? steps_->ground(std::move(batch), task)
                    : steps_->ground_for_proof(std::move(batch), *writer);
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

RuleBatch Control::begin_rules(std::string author) {
  RuleBatch batch{steps().begin_rules(text()), {.author = std::move(author)}};
  const grounder::GroundProgram& program = steps().program();
  batch.added.atoms.begin = program.atom_count;
  batch.added.rules.begin = program.rules.size();
  batch.added.constraints.begin = program.constraints.size();
  return batch;
}

void Control::end_rules(RuleBatch batch) {
  const grounder::GroundProgram& program = steps().program();
  batch.added.atoms.end = program.atom_count;
  batch.added.rules.end = program.rules.size();
  batch.added.constraints.end = program.constraints.size();
  batch.rules.end();
  context_.work_on({});
  lowering_.expect(batch.added.predicates);
  history_.add(std::move(batch.added), steps());
}

void Control::remove_costs() {
  steps().remove_costs();
  history_.remove_costs();
  cost_items_ = std::make_unique<CostItems>(environment_);
  if (!steps().program().costs.empty()) {
    throw grounder::InputError({}, "the weak constraints are removed, but a &minimize cannot be");
  }
}

void Control::remove_projection(bool stays) {
  text().projected.reset();
  steps().remove_projection(stays);
}

void Control::with_propagators(const hex::Task& task, hex::Call& call, const std::function<void()>& search) {
  hex::UserPropagators running;
  for (const std::unique_ptr<Propagator>& propagator : propagators_) {
    PropagatorSetup setup(*this, *propagator, task);
    try {
      propagator->init(setup);
    } catch (...) {
      setup.add_to_program();  // its new atoms have their numbers already
      throw;
    }
    setup.add_to_program();
    running.all.push_back(propagator.get());
    call.propagators = &running;
  }
  try {
    search();
  } catch (const solver::Cancelled&) {
    running.rethrow_failure();
    throw;
  }
  running.rethrow_failure();
}

void Control::solve(const hex::Task& task, const hex::AnswerSetSearch::OnModel& on_model,
                    hex::Summary& summary, hex::Call call) {
  with_propagators(task, call, [&] { steps().solve(task, on_model, summary, std::move(call)); });
}

std::optional<std::vector<grounder::Literal>> Control::blame_external_values(hex::Call call) {
  const hex::Task task;
  std::optional<std::vector<grounder::Literal>> blamed;
  with_propagators(task, call, [&] { blamed = steps().blame_external_values(task, std::move(call)); });
  return blamed;
}

void Control::refuse_propagators(std::string_view command) const {
  if (!propagators_.empty()) {
    throw grounder::InputError({}, fmt::format("{} cannot ask the propagator {}; solve and explain can",
                                               command, propagators_.front()->name));
  }
}

grounder::ast::Program Control::unrolled() {
  refuse_propagators("this command");
  return history_.unrolled(steps());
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

analysis::Explanation Control::explain(const analysis::Question& question,
                                       analysis::ExplanationListener& listener) {
  try {
    program(question.domain.patterns.empty());
  } catch (const solver::Interrupted&) {
    return {.is_interrupted = true};
  }
  return explain(std::move(program()), question, listener, false);
}

analysis::Explanation Control::explain_steps(const analysis::Question& question,
                                             analysis::ExplanationListener& listener) {
  if (propagators_.empty()) {
    return explain(unrolled(), question, listener, true);
  }
  return explain_with_propagators(*this, question, listener,
                                  [&](grounder::ast::Program program, analysis::ExplanationListener& own) {
                                    return explain(std::move(program), question, own, false);
                                  });
}

analysis::Explanation Control::explain(grounder::ast::Program program, const analysis::Question& question,
                                       analysis::ExplanationListener& listener, bool is_about_steps) {
  const grounder::SourceAccess::Snapshot snapshot(sources_);
  const analysis::KeptGrounding* kept = nullptr;
  try {
    if (is_about_steps && question.can_use_kept_grounding()) {
      kept = history_.grounding_for(question.domain, steps());
    }
  } catch (const solver::Interrupted&) {
    return {.is_interrupted = true};
  }
  const analysis::Optimiser optimise = [&](grounder::ast::Program changed, analysis::Patience patience) {
    return find_best(std::move(changed), patience, question.deadline, environment_);
  };
  return analysis::explain(std::move(program), question, environment_, optimise, rule_editing(), listener,
                           kept);
}

std::optional<std::string> Control::prove(const std::filesystem::path& path, bool is_about_steps) {
  refuse_propagators("a proof");
  hex::clear_proof(path, context_.files);
  return hex::prove(hex::ground_for_proof(is_about_steps ? unrolled() : std::move(program()), sources_), path,
                    sources_, environment_.options);
}

// A rule of a `#program` part needs its parameters, and a higher-order atom all other rules.
analysis::RuleEditing Control::rule_editing() {
  const auto may_edit = [this](grounder::Location place) {
    return !lowering_.has_met_higher_order_atoms() && !lowering_.is_in_part(place);
  };
  return {may_edit, [this](grounder::ast::Program& batch) { lowering_.run(batch, {}); }};
}

std::vector<analysis::Payment> Control::paid_by(const hex::Model& model) {
  return paid_by(
      [&](grounder::Literal literal) { return model.spread == nullptr && model.unit->holds(literal); },
      loose_atoms_of(model, context_.symbols));
}

std::vector<analysis::Payment> Control::paid_by(const std::function<bool(grounder::Literal)>& holds,
                                                const std::vector<grounder::Symbol>& loose) {
  return cost_items_->paid_by(steps().program(), holds, loose);
}

}  // namespace hexane::tools
