#include "tools/control/steps.hpp"

#include <algorithm>
#include <utility>

#include "analysis/trans_unit/learning_stage.hpp"
#include "grounder/theory/lowering.hpp"
#include "hex/units/multi_unit_search.hpp"

namespace hexane::tools {

using grounder::Growth;

namespace {

/// Runs a search on solvers that it may use up. A request on `cancel` stops these, and yet ends in
/// `Cancelled`.
void with_cancellation(solver::Options options, const std::stop_token& cancel,
                       const std::function<void(const solver::Options&)>& search) {
  const std::stop_token stop = options.stop;
  std::stop_source either;
  const auto request = [&] { either.request_stop(); };
  const std::stop_callback on_stop(stop, request);
  const std::stop_callback on_cancel(cancel, request);
  options.stop = either.get_token();
  try {
    search(options);
  } catch (const solver::Interrupted&) {
    if (cancel.stop_requested() && !stop.stop_requested()) {
      throw solver::Cancelled();
    }
    throw;
  }
}

grounder::ShownAtoms shown_atoms_for(const hex::Task& task) {
  return task.reads_shown_atoms() ? grounder::ShownAtoms::kNeedLiterals
                                  : grounder::ShownAtoms::kMayBeComputed;
}

}  // namespace

Steps::Steps(analysis::Environment& environment, Growth growth)
    : environment_(environment),
      growth_(growth),
      grounding_(std::make_unique<Grounding>(environment.context, growth)) {}

void Steps::require_intact() const {
  if ((grounding_ && !grounder().is_intact()) || !is_solver_intact_) {
    throw grounder::InputError(
        {},
        "an earlier error or interruption has left this program half grounded or half solved; start anew");
  }
}

void Steps::ground(grounder::ast::Program batch, const hex::Task& task) {
  require_intact();
  environment_.sources.forget_database_rows();
  auto snapshot = std::make_unique<grounder::SourceAccess::Snapshot>(environment_.sources);
  join_units("a further call of ground");
  shown_atoms_ = shown_atoms_for(task);
  if (batch.aspif_file || batch.dimacs_file) {
    whole_program_ = grounder::ground(std::move(batch), environment_.context, environment_.sources);
    grounding_.reset();
  } else if (!is_first_batch_ || !tries_units(batch, task)) {
    // Every ordinary program is grounded here.
    ground_in_one_piece(std::move(batch), environment_.sources);
  }
  is_first_batch_ = false;
  if (growth_ == Growth::kNone &&
      (units_ || std::ranges::any_of(program().calls, &grounder::SourceCall::is_query))) {
    snapshot_ = std::move(snapshot);
  }
}

void Steps::ground_for_proof(grounder::ast::Program batch, hex::ProofWriter& writer) {
  grounding_.reset();
  whole_program_ = hex::ground_for_proof(std::move(batch), environment_.sources);
  team_.emplace(whole_program_, environment_.sources, writer.attached_to(environment_.options), growth_);
}

// Returns false, and leaves the batch as it is, if it has only one unit.
bool Steps::tries_units(grounder::ast::Program& batch, const hex::Task& task) {
  // Only a source that invents values can call for several units.
  if (!hex::may_split(batch)) {
    return false;
  }
  priorities_ = hex::written_priorities(batch, environment_.context);
  std::optional<hex::EvaluationGraph> graph = split_into_units(batch, environment_);
  if (!graph) {
    return false;
  }
  if (environment_.strategy == analysis::Strategy::kAuto) {
    if (takes_few_calls(*graph, environment_,
                        [&](grounder::SourceAccess& sources) { ground_in_one_piece(batch, sources); })) {
      return true;
    }
    team_.reset();
    grounding_ = std::make_unique<Grounding>(environment_.context, growth_);
  }
  units_ = std::make_shared<Units>(Units{std::move(batch), std::move(*graph)});
  if (const auto obstacle = obstacle_to_units(task, priorities_)) {
    join_units(*obstacle);
  } else if (grounder::has_integer_constraints(units_->batch, environment_.context.symbols)) {
    join_units("a constraint on integers");
  }
  return true;
}

void Steps::ground_in_one_piece(grounder::ast::Program batch, grounder::SourceAccess& sources) {
  is_grounding_ = true;
  const std::unique_ptr<bool, void (*)(bool*)> at_end(&is_grounding_, [](bool* flag) { *flag = false; });
  grounding_->grounder.select(batch);
  grounding_->totals.ground(std::move(batch), sources, shown_atoms_);
  if (growth_ == Growth::kNone) {
    whole_program_ = grounding_->grounder.finish();
    grounding_.reset();
  }
}

void Steps::join_units(std::string_view cause) {
  if (const std::shared_ptr<Units> units = std::exchange(units_, nullptr)) {
    warn_about_one_piece(units->graph, cause, environment_.context);
    ground_in_one_piece(std::move(units->batch), environment_.sources);
  }
}

void Steps::solve(const hex::Task& task, const hex::AnswerSetSearch::OnModel& on_model, hex::Summary& summary,
                  hex::Call call) {
  require_intact();
  const grounder::SourceAccess::Snapshot snapshot(
      environment_.sources);  // a query atom grounds its subprogram
  snapshot_.reset();
  core_.clear();
  if (const auto obstacle = obstacle_to_units(task, priorities_)) {
    join_units(*obstacle);
  }
  if (units_) {
    solve_units(task, on_model, summary, call.cancel);
    return;
  }
  if (growth_ == Growth::kInSteps) {
    grounding_->totals.prepare_for_search(shown_atoms_for(task), environment_.sources);
    end_step();
    add_external_values(call);
  }
  // Units cannot know that a priority will never have an instance. All strategies must print the same costs,
  // so each priority that is written gets its place.
  for (const std::int64_t priority : priorities_.constant) {
    (grounding_ ? grounding_->grounder.program() : whole_program_).costs.try_emplace(priority);
  }
  statistics_.evaluations = 1;
  solve_in_one_piece(task, on_model, summary, std::move(call));
}

void Steps::solve_in_one_piece(const hex::Task& task, const hex::AnswerSetSearch::OnModel& on_model,
                               hex::Summary& summary, hex::Call call) {
  // Solvers that last have each learned on their own, so they could not agree on how to split the search.
  if (growth_ == Growth::kInSteps && (task.part || task.cooperation == hex::Task::Cooperation::kSplit)) {
    core_ = call.assumptions;
    with_cancellation(environment_.options, call.cancel, [&](const solver::Options& options) {
      hex::Team once(program(), environment_.sources, options, Growth::kNone);
      once.solve(task, call, on_model, summary);
      statistics_.search += once.statistics();
    });
    return;
  }
  // Here every ordinary program is translated into nogoods, and searched.
  is_solver_intact_ = false;
  try {
    team().solve(task, std::move(call), on_model, summary);
  } catch (const solver::Cancelled&) {
    is_solver_intact_ = true;
    throw;
  }
  is_solver_intact_ = true;
  core_ = team().core();
}

void Steps::solve_units(const hex::Task& task, const hex::AnswerSetSearch::OnModel& on_model,
                        hex::Summary& summary, const std::stop_token& cancel) {
  const std::shared_ptr<const Units> units = units_;  // a callback may join them
  if (task.threads > 1) {
    warn_about_one_thread(units->graph, environment_.context);
  }
  with_cancellation(environment_.options, cancel, [&](const solver::Options& options) {
    hex::StageContext stages{units->graph, environment_.sources, options,
                             statistics_,  priorities_.constant, task.heuristics};
    stages.options.steering = task.steering;
    const auto make_stage = [&](std::size_t unit) -> std::unique_ptr<hex::Stage> {
      if (environment_.strategy == analysis::Strategy::kSplit) {
        return std::make_unique<hex::Stage>(unit, stages);
      }
      return std::make_unique<analysis::LearningStage>(unit, stages);
    };
    hex::find_answer_sets(stages, make_stage, task, on_model, summary);
  });
}

hex::Team& Steps::team() {
  return team_ ? *team_ : team_.emplace(program(), environment_.sources, environment_.options, growth_);
}

void Steps::end_step() {
  join_units("a further step");
  is_solver_intact_ = false;
  grounding_->cutter.refuse_loops();
  if (team().has_solvers()) {
    team().add_step(grounding_->cutter.current_step());
  }
  grounding_->cutter.end_step();
  is_solver_intact_ = true;
}

void Steps::load(const hex::Task& task) {
  require_intact();
  const grounder::SourceAccess::Snapshot snapshot(environment_.sources);
  join_units("a propagator");
  grounding_->totals.prepare_for_search(shown_atoms_for(task), environment_.sources);
  end_step();
  is_solver_intact_ = false;
  team().load(task);
  is_solver_intact_ = true;
}

std::optional<bool> Steps::fixed_value(grounder::Literal literal) const {
  if (literal.variable() == 0) {
    return literal.is_positive();
  }
  return team_ ? team_->fixed_value(literal) : std::nullopt;
}

void Steps::discard_solvers() {
  statistics_.search = statistics().search;
  team_.reset();
}

// A total that is made into atoms later would bring its costs back.
void Steps::remove_costs() {
  require_intact();
  make_atoms(std::nullopt);
  grounding_->grounder.results().remove_costs();
  priorities_ = {};
}

void Steps::remove_projection(bool stays) {
  join_units("a new projection");
  grounder::Grounder& grounder = grounding_->grounder;
  grounder.program().projected_atoms.clear();
  grounder.program().projection = stays ? std::optional(std::vector<grounder::Literal>()) : std::nullopt;
  grounder.selection().projected = stays ? std::optional(std::vector<grounder::Signature>()) : std::nullopt;
}

void Steps::add_external_values(hex::Call& call) const {
  for (const auto& [atom, value] : grounder().history().externals()) {
    if (value != Value::kFree) {
      call.external_values.push_back(atom.with_sign(value == Value::kAssumedTrue));
    }
  }
}

hex::UnitStatistics Steps::statistics() const {
  hex::UnitStatistics sum = statistics_;
  sum.atoms += program().atom_count - 1;
  sum.rules += program().rules.size();
  sum.search += team_ ? team_->statistics() : solver::Statistics();
  return sum;
}

// A script's function may ask for atoms while a batch is grounded. That batch has undone all totals already.
void Steps::make_atoms(std::optional<grounder::Signature> predicate) {
  if (is_grounding_ || !grounder().is_intact()) {
    return;
  }
  join_units("looking at its atoms");
  predicate
      ? grounding_->totals.prepare(*predicate, grounder::DirectTotals::Use::kReading, environment_.sources)
      : grounding_->totals.make_all_atoms(environment_.sources);
}

bool Steps::is_in_the_way(grounder::Signature predicate) const {
  return grounding_->totals.is_in_the_way(predicate, grounder::DirectTotals::Use::kDefining);
}

void Steps::make_room_for(grounder::Signature predicate) {
  grounding_->totals.prepare(predicate, grounder::DirectTotals::Use::kDefining, environment_.sources);
}

grounder::Literal Steps::literal_of(grounder::Symbol atom) {
  if (atom.is_atomic()) {
    make_atoms(environment_.context.symbols.signature(atom));
  }
  return grounder().database().literal_of(atom);
}

grounder::Symbol Steps::name_of(grounder::Literal literal) const {
  for (const grounder::Extension& atoms : program().extensions) {
    if (const auto found = std::ranges::find(atoms.literals, grounder::Literal::positive(literal.variable()));
        found != atoms.literals.end()) {
      return environment_.context.symbols.atom(
          atoms.signature, atoms.arguments(static_cast<grounder::Row>(found - atoms.literals.begin())));
    }
  }
  return {};
}

grounder::DirectRules Steps::begin_rules(const grounder::ast::Program& directives) {
  require_intact();
  join_units("the backend");
  is_first_batch_ = false;
  grounding_->grounder.select(directives);
  return grounder::DirectRules(grounding_->grounder);
}

void Steps::assign_external(grounder::Literal atom, Value value) {
  if (grounder().history().externals().contains(atom)) {
    grounding_->grounder.history().declare_external(atom, value);
  }
}

std::optional<std::vector<grounder::Literal>> Steps::blame_external_values(const hex::Task& task,
                                                                           hex::Call call) {
  require_intact();
  const grounder::SourceAccess::Snapshot snapshot(environment_.sources);
  end_step();
  add_external_values(call);
  // An atom without a name cannot be blamed, so it keeps its value.
  std::vector<bool> has_name(program().atom_count);
  for (const grounder::Extension& atoms : program().extensions) {
    std::ranges::for_each(atoms.literals, [&](grounder::Literal atom) { has_name[atom.variable()] = true; });
  }
  const auto nameless = std::ranges::stable_partition(call.external_values, [&](grounder::Literal value) {
    return static_cast<bool>(has_name[value.variable()]);
  });
  call.assumptions.insert(call.assumptions.end(), nameless.begin(), nameless.end());
  call.external_values.erase(nameless.begin(), nameless.end());
  return team().blame_external_values(task, std::move(call));
}

bool Steps::is_conflicting() const {
  require_intact();
  return team_ ? team_->is_conflicting()
               : hex::Team(program(), environment_.sources, {}, growth_).is_conflicting();
}

}  // namespace hexane::tools
