// The audit and the default check, each shown a fault.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "grounder/ground.hpp"
#include "hex/search/single_unit_search.hpp"
#include "hex/search/verification.hpp"
#include "solver/definitions.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::self_checks_test {

using solver::Literal;

TEST(Audit, ObjectsToWhatCutsOffAKnownSolution) {
  solver::Solver solver({.is_audited = true});
  const Literal a = solver.add_variable();
  const Literal b = solver.add_variable();
  const Literal both = solver.add_variable();
  solver.audit()->add_known_solution(std::array{a, b});
  solver::define_conjunction(solver, both, std::array{a, b});
  EXPECT_NO_THROW(solver.add_nogood({a, ~b}));
  EXPECT_THROW(solver.add_nogood({both}), solver::AuditFailure);
}

TEST(Audit, ObjectsToAnImplicationWithTooFewCauses) {
  class Hasty final : public solver::Propagator {
   public:
    explicit Hasty(Literal implied) : implied_(implied) {}
    void propagate(solver::Solver& solver) override { solver.imply({&implied_, 1}, {}); }

   private:
    Literal implied_;
  };
  solver::Solver solver({.is_audited = true});
  const Literal a = solver.add_variable();
  solver.audit()->add_known_solution(std::array{~a});
  solver.add_propagator(std::make_unique<Hasty>(a));
  EXPECT_THROW(solver.solve(), solver::AuditFailure);
}

/// The message of the check, when the solver has the first program and the check reads the second.
std::string flaw_of(const std::string& solved, const std::string& checked, hex::Task task = {}) {
  tools::Control control;
  tools::Control other;
  control.add_text("solved.lp", solved);
  other.add_text("checked.lp", checked);
  const grounder::GroundProgram rules = grounder::ground(other.program(), other.context(), other.sources());
  grounder::GroundProgram program = grounder::ground(control.program(), control.context(), control.sources());
  task.on_loaded = [&](hex::Unit& unit) {
    program.rules = rules.rules;
    unit.rule_check().take_in_step();
    program.locations.resize(rules.locations.size());
  };
  hex::Summary summary;
  try {
    hex::Team(program, control.sources(), {}, grounder::Growth::kNone)
        .solve(task, {}, [](const hex::Model& /*model*/) {}, summary);
  } catch (const hex::VerificationError& error) {
    return fmt::format("after {}: {}", summary.models, error.what());
  }
  return "none";
}

TEST(DefaultCheck, KeepsAWrongAnswerSetFromBeingReported) {
  EXPECT_EQ(flaw_of("{a}. :- not a.", "{a}. :- not a."), "none");
  EXPECT_EQ(flaw_of("{a}. :- not a.", "{a}. :- a."),
            "after 0: an answer set failed its check: it violates a rule at solved.lp:1");
  EXPECT_EQ(flaw_of("{a}. {b}. :- a. :- not b.", "{a}. b :- a."),
            "after 0: an answer set failed its check: no rule supports one of its atoms");
  const hex::Task descent{.strategy = solver::OptimisationStrategy::kBranchAndBound};
  EXPECT_EQ(flaw_of("{a}. :~ not a. [1]", "{a}. :- a.", descent),
            "after 1: an answer set failed its check: it violates a rule at solved.lp:1");
}

}  // namespace hexane::tests::self_checks_test
