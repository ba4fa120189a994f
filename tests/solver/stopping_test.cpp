#include <gtest/gtest.h>

#include <memory>
#include <stop_token>
#include <utility>
#include <vector>

#include "solver/loops/acyclicity.hpp"
#include "solver/solver.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::tests::stopping_test {

using solver::Literal;

/// Requests a stop in its fifth call. Each call makes one more of `implied` true.
class Stopper final : public solver::Propagator {
 public:
  Stopper(std::stop_source source, std::vector<Literal> implied)
      : source_(std::move(source)), implied_(std::move(implied)) {}

  void propagate(solver::Solver& solver) override {
    if (calls_ < implied_.size()) {
      solver.imply(solver::Literals(implied_).subspan(calls_, 1), {});
    }
    if (++calls_ == 5) {
      source_.request_stop();
    }
  }

 private:
  std::stop_source source_;
  std::vector<Literal> implied_;
  std::size_t calls_ = 0;
};

std::vector<Literal> add_variables(solver::Solver& solver, std::size_t count) {
  std::vector<Literal> literals;
  while (literals.size() < count) {
    literals.push_back(solver.add_variable());
  }
  return literals;
}

TEST(Stopping, NeedsNeitherAConflictNorADecision) {
  for (const bool implies : {false, true}) {
    const std::stop_source source;
    solver::Solver solver({.stop = source.get_token()});
    const std::vector<Literal> literals = add_variables(solver, 100);
    solver.add_propagator(std::make_unique<Stopper>(source, implies ? literals : std::vector<Literal>()));
    EXPECT_THROW(solver.solve({}), solver::Interrupted);
    EXPECT_LT(solver.assignment().size(), 10);
  }
}

TEST(Stopping, ByCancellingNeedsNoConflictAndLeavesTheSolverFit) {
  const std::stop_source source;
  solver::Solver solver;
  add_variables(solver, 100);
  solver.add_propagator(std::make_unique<Stopper>(source, std::vector<Literal>()));
  solver.open_scope({}, source.get_token());
  EXPECT_THROW(solver.solve({}), solver::Cancelled);
  solver.close_scope();
  EXPECT_EQ(solver.solve({}), solver::Outcome::kSolution);
}

// The causes of all these edges together would be quadratic in the length of the path.
TEST(Acyclicity, LeavesSomeEdgesBackOverALongPathToTheSearch) {
  constexpr solver::Acyclicity::Node kLength = 1000;
  solver::Solver solver;
  const Literal has_path = solver.add_variable();
  const std::vector<Literal> back = add_variables(solver, kLength);
  std::vector<solver::Acyclicity::Edge> edges;
  for (solver::Acyclicity::Node node = 0; node < kLength; ++node) {
    edges.push_back({node, node + 1, has_path});
    edges.push_back({node + 1, 0, back[node]});
  }
  auto acyclicity = std::make_unique<solver::Acyclicity>();
  acyclicity->add(edges, solver);
  solver.add_propagator(std::move(acyclicity));
  ASSERT_EQ(solver.solve(std::vector{has_path}), solver::Outcome::kSolution);
  EXPECT_GT(solver.statistics().decisions, kLength / 2);
  EXPECT_EQ(solver.solve(std::vector{has_path, back.back()}), solver::Outcome::kNoSolution);
}

}  // namespace hexane::tests::stopping_test
