#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "analysis/input/environment.hpp"
#include "grounder/solving_steps/direct_rules.hpp"
#include "grounder/totals/totals.hpp"
#include "hex/proofs/proof_writer.hpp"
#include "hex/search/team.hpp"
#include "hex/units/stage.hpp"
#include "tools/control/strategy.hpp"

namespace hexane::tools {

/// Grounds lowered batches one after another, and solves in between. A plain run is one batch and one call.
///
/// After a mistake that only the instances show, or an interruption other than `solver::Cancelled`, its work
/// is half done. It then refuses to go on.
class Steps {
 public:
  using Value = grounder::ExternalDeclaration::Value;

  Steps(analysis::Environment& environment, grounder::Growth growth);

  /// `task` is the one that will probably come. If the first batch has several units, each is grounded only
  /// when `solve` reaches it.
  void ground(grounder::ast::Program batch, const hex::Task& task);
  /// Instead of `ground`, without growth: makes the very program that `hexane ground` prints, and lets the
  /// writer follow its search.
  void ground_for_proof(grounder::ast::Program batch, hex::ProofWriter& writer);
  /// See `hex::Team::solve`. `summary` is kept up to date, so it can be read after an interruption.
  void solve(const hex::Task& task, const hex::AnswerSetSearch::OnModel& on_model, hex::Summary& summary,
             hex::Call call = {});

  const grounder::GroundProgram& program() const {
    return grounding_ ? grounder().program() : whole_program_;
  }
  /// The time of `ground` is not in it.
  hex::UnitStatistics statistics() const;

  // The rest is for a program that grows.

  const grounder::Grounder& grounder() const { return grounding_->grounder; }
  /// Direct totals and units spare the grounding of some atoms. This makes those of one predicate, or of all.
  void make_atoms(std::optional<grounder::Signature> predicate);
  /// Whether `make_room_for` has anything to do.
  bool is_in_the_way(grounder::Signature predicate) const;
  /// Also lets the predicate get more atoms by `DirectRules`.
  void make_room_for(grounder::Signature predicate);
  /// False if there is no such atom, and true for a fact.
  grounder::Literal literal_of(grounder::Symbol atom);
  /// Of the literal's atom, or none if it has no name. It searches all atoms.
  grounder::Symbol name_of(grounder::Literal literal) const;
  /// Call nothing else until its `end`.
  grounder::DirectRules begin_rules(const grounder::ast::Program& directives);

  // These have no effect on an atom that is not `#external`.
  void assign_external(grounder::Literal atom, Value value);
  void release_external(grounder::Literal atom) { grounding_->grounder.release(atom); }

  /// After a call without an answer set: some of its assumptions that have none by themselves.
  const std::vector<grounder::Literal>& core() const { return core_; }
  /// See `hex::Team`.
  std::optional<std::vector<grounder::Literal>> blame_external_values(const hex::Task& task, hex::Call call);
  bool is_conflicting() const;
  /// Ends the step as `solve` does, but without a search.
  void end_step();
  /// Also makes the solvers for `task`, so that `fixed_value` knows of all rules.
  void load(const hex::Task& task);
  /// The value that a literal is known to have in every answer set.
  std::optional<bool> fixed_value(grounder::Literal literal) const;
  /// Forgets all that was learned.
  void discard_solvers();
  /// One without a name. It is false unless it gets a rule in this step.
  grounder::Literal add_spare_atom() { return grounding_->grounder.program().add_atom(); }

  void remove_costs();
  /// Takes back all `#project` atoms. If it `stays`, the answer sets are projected onto those that follow.
  void remove_projection(bool stays);

 private:
  struct Grounding {
    Grounding(grounder::Context& context, grounder::Growth growth)
        : grounder(context, growth), totals(grounder, context) {}

    grounder::Grounder grounder;
    grounder::DirectTotals totals;
    grounder::StepCutter cutter{grounder.program(), grounder.history()};
  };
  /// A first batch that is not grounded in one piece.
  struct Units {
    grounder::ast::Program batch;
    hex::EvaluationGraph graph;
  };

  void require_intact() const;
  bool tries_units(grounder::ast::Program& batch, const hex::Task& task);
  void ground_in_one_piece(grounder::ast::Program batch, grounder::SourceAccess& sources);
  /// `cause` is what needs the program in one piece.
  void join_units(std::string_view cause);
  void solve_units(const hex::Task& task, const hex::AnswerSetSearch::OnModel& on_model,
                   hex::Summary& summary, const std::stop_token& cancel);
  void solve_in_one_piece(const hex::Task& task, const hex::AnswerSetSearch::OnModel& on_model,
                          hex::Summary& summary, hex::Call call);
  void add_external_values(hex::Call& call) const;
  hex::Team& team();

  analysis::Environment& environment_;
  grounder::Growth growth_;
  bool is_first_batch_ = true;
  bool is_grounding_ = false;
  bool is_solver_intact_ = true;
  grounder::ShownAtoms shown_atoms_ = grounder::ShownAtoms::kMayBeComputed;
  /// Without growth, it goes once the program is whole.
  std::unique_ptr<Grounding> grounding_;
  grounder::GroundProgram whole_program_;
  std::shared_ptr<Units> units_;
  hex::WrittenPriorities priorities_;
  /// Kept from `ground` to the end of `solve`, if that is the only call and grounds too.
  std::unique_ptr<grounder::SourceAccess::Snapshot> snapshot_;

  std::optional<hex::Team> team_;
  std::vector<grounder::Literal> core_;
  /// Of all that `team_` has not done.
  hex::UnitStatistics statistics_;
};

}  // namespace hexane::tools
