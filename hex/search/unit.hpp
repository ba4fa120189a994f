#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "grounder/completion/clark.hpp"
#include "grounder/completion/translation.hpp"
#include "grounder/fluents/conjectures.hpp"
#include "grounder/integers/enforcer.hpp"
#include "grounder/solving_steps/ground_step.hpp"
#include "hex/propagators/user_search.hpp"
#include "hex/search/rule_check.hpp"
#include "hex/sources/registry.hpp"
#include "solver/modes/optimisation.hpp"
#include "solver/preprocess/load.hpp"

namespace hexane::hex {

/// A ground HEX program in a solver: the solutions are its answer sets under the FLP reduct, one to one.
class Unit {
 public:
  /// `program` and `sources` must outlive the unit.
  Unit(const grounder::GroundProgram& program, SourceRegistry& sources, const solver::Options& options,
       grounder::Tracing tracing = grounder::Tracing::kOff);
  /// If the step has calls, it must outlive the unit.
  void add_step(const grounder::GroundStep& step, SourceRegistry& sources);

  const grounder::GroundProgram& program() const { return program_; }
  solver::Solver& solver() { return solver_; }
  const solver::Solver& solver() const { return solver_; }

  /// Between these two, the users' propagators take part in the search. Open the call's scope first.
  void begin_propagators(UserPropagators& propagators, std::size_t thread);
  void end_propagators() { users_ == nullptr ? void() : users_->end(solver_); }

  RuleCheck& rule_check() { return rule_check_; }
  /// The solver's literal for one of the program's.
  solver::Literal image(grounder::Literal literal) const { return image_(literal); }
  /// False for an atom that the program has gained since the last step.
  bool knows(grounder::Literal literal) const { return literal.variable() < image_.size(); }
  // How many of the program's atoms and rules it has loaded.
  solver::Variable atom_count() const { return image_.size(); }
  std::uint32_t rule_count() const { return rule_check_.rule_count(); }
  /// Whether the solver's assignment has a literal of the program.
  bool holds(grounder::Literal literal) const {
    return knows(literal) && solver_.assignment().is_true(image(literal));
  }
  /// Those that have costs, the highest first.
  std::vector<std::int64_t> priorities() const;
  /// The costs at these priorities. The integer variable `minimised` is one at priority 0.
  solver::Objective objective(const std::vector<std::int64_t>& priorities, Symbol minimised = {});
  /// Null if the program has no integer variables.
  grounder::integers::IntegerEnforcer* integers() const;
  /// Theirs, in the solver's solution.
  grounder::Values values() const {
    return integers() == nullptr ? grounder::Values() : integers()->values();
  }

 private:
  solver::LiteralMap load(const grounder::GroundProgram& rules, SourceRegistry& sources,
                          grounder::Tracing tracing);
  void add_new_constraints(SourceRegistry& sources);

  const grounder::GroundProgram& program_;
  RuleCheck rule_check_{program_};
  solver::Solver solver_;
  solver::LiteralMap image_;
  grounder::EarlierSteps earlier_;
  grounder::Conjecturer conjecturer_;
  std::map<const grounder::ConstraintKind*, std::unique_ptr<grounder::Enforcer>> enforcers_;
  std::uint32_t constraint_count_ = 0;
  UserSearchSlot* users_ = nullptr;
};

}  // namespace hexane::hex
