#include "tools/control/control.hpp"

#include <algorithm>
#include <utility>

#include "analysis/queries/query_source.hpp"
#include "analysis/trans_unit/learning_stage.hpp"
#include "grounder/checks/undefined_predicates.hpp"
#include "grounder/dialect/higher_order.hpp"
#include "grounder/ground.hpp"
#include "grounder/tables/table_facts.hpp"
#include "grounder/totals/totals.hpp"
#include "hex/search/single_unit_search.hpp"
#include "hex/units/multi_unit_search.hpp"
#include "tools/control/strategy.hpp"

namespace hexane::tools {

using analysis::Strategy;

Control::Control(const ControlOptions& options)
    : context_{.stop = options.search.stop,
               .techniques = options.search.techniques,
               .profile = options.profile},
      environment_{context_, sources_, options.search, options.strategy} {
  sources_.options() = options.sources;
}

grounder::ast::Program& Control::program(bool has_all_facts) {
  grounder::ast::Program& program = parser_.program();
  if (subprograms_) {
    return program;
  }
  if (const auto query = std::exchange(program.query, std::nullopt)) {
    context_.warn(query->location, "this query is ignored; only the command 'solve' answers one");
  }
  if (!sources_.has("csv")) {
    grounder::turn_tables_into_facts(program, context_);
  }
  grounder::expand_higher_order_atoms(program, context_, has_all_facts);
  subprograms_ = analysis::enable_queries(program, environment_);
  // This reports all unknown sources at once, and the mistakes in a unit that may never be grounded.
  if (std::ranges::any_of(program.statements,
                          [](const auto& statement) { return !statement.body.externals.empty(); })) {
    grounder::check_rules({.statements = program.statements, .constants = program.constants}, context_,
                          sources_);
  }
  if (has_all_facts) {
    grounder::warn_about_undefined_predicates(program, context_, sources_);
  }
  subprograms_->warn_about_undefined_predicates();
  invention_cycles_ = hex::find_invention_cycles(program, sources_);
  return program;
}

Steps& Control::steps() {
  if (subprograms_) {
    subprograms_->update(text());
  } else {
    subprograms_ = analysis::enable_queries(text(), environment_);
  }
  if (!steps_) {
    steps_ = std::make_unique<Steps>(text(), environment_);
  }
  return *steps_;
}

void Control::unroll_steps() {
  grounder::ast::Program whole = steps().unrolled();
  steps_.reset();
  text() = std::move(whole);
}

hex::UnitStatistics Control::statistics() const {
  if (!steps_) {
    return statistics_;
  }
  return {.evaluations = 1,
          .atoms = steps_->grounder().program().atom_count - 1,
          .rules = steps_->solver().rule_count(),
          .search = steps_->solver().statistics()};
}

void Control::ground(hex::Task task) {
  ground(std::move(program()), std::move(task));
}

void Control::ground(grounder::ast::Program program, hex::Task task) {
  auto snapshot = std::make_unique<grounder::SourceAccess::Snapshot>(sources_);
  task_ = std::move(task);
  environment_.options.steering = task_.steering;
  units_.reset();
  // Only a source that invents values can call for several units.
  if (hex::may_split(program)) {
    priorities_ = hex::written_priorities(program, context_);
    units_ = split_into_units(program, task_, priorities_, environment_);
  }
  if (!units_) {
    // Every ordinary program is grounded here, in one piece.
    using enum grounder::ShownAtoms;
    ground_program_ = grounder::ground_with_direct_totals(
        std::move(program), context_, sources_,
        task_.consequences || task_.projects || task_.heuristics.by_default ? kNeedLiterals : kMayBeComputed);
  } else if (environment_.strategy == Strategy::kAuto &&
             ground_with_few_calls(program, *units_, environment_, ground_program_)) {
    units_.reset();
  }
  // Units cannot know that a priority will never have an instance. All strategies must print the same costs,
  // so each priority that is written gets its place.
  for (const std::int64_t priority : priorities_.constant) {
    ground_program_.costs.try_emplace(priority);
  }
  statistics_.atoms = ground_program_.atom_count - 1;
  statistics_.rules = ground_program_.rules.size();
  if (units_ || std::ranges::any_of(ground_program_.calls, &grounder::SourceCall::is_query)) {
    snapshot_ = std::move(snapshot);
  }
}

void Control::solve(const hex::AnswerSetSearch::OnModel& on_model, hex::Summary& summary) {
  const auto snapshot = std::move(snapshot_);
  if (!units_) {
    // And here it is translated into nogoods, and searched.
    statistics_.evaluations = 1;
    hex::find_answer_sets(ground_program_, sources_, environment_.options, task_, on_model, summary,
                          statistics_.search);
  } else {
    solve_units(on_model, summary);
  }
}

void Control::solve_units(const hex::AnswerSetSearch::OnModel& on_model, hex::Summary& summary) {
  hex::StageContext stages{units_.value(), sources_, environment_.options, statistics_, priorities_.constant};
  const auto make_stage = [&](std::size_t unit) -> std::unique_ptr<hex::Stage> {
    if (environment_.strategy == Strategy::kSplit) {
      return std::make_unique<hex::Stage>(unit, stages);
    }
    return std::make_unique<analysis::LearningStage>(unit, stages);
  };
  hex::find_answer_sets(stages, make_stage, task_, on_model, summary);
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
  return explain(steps().unrolled(), std::move(question), listener, true);
}

analysis::Explanation Control::explain(grounder::ast::Program program, analysis::Question question,
                                       analysis::ExplanationListener& listener, bool is_about_steps) {
  const grounder::SourceAccess::Snapshot snapshot(sources_);
  const analysis::KeptGrounding* kept = nullptr;
  try {
    if (question.premise && question.premise->kind == analysis::Premise::Kind::kNotCheaper) {
      find_optimum(program, *question.premise);
    } else if (is_about_steps && question.can_use_kept_grounding()) {
      kept = steps_->grounding_for(question.domain);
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
  ground(program, {});
  hex::Summary summary;
  solve(
      [&](const hex::Model& model) {
        // Without an instance of a weak constraint, every answer set costs nothing.
        premise.optimum = model.costs.empty() ? std::vector<std::int64_t>{0} : model.costs;
        premise.priorities = model.priorities;
        premise.priorities.resize(premise.optimum.size());
      },
      summary);
  ground_program_ = {};
}

}  // namespace hexane::tools
