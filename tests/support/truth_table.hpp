#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "solver/solver.hpp"
#include "tests/reference/dice.hpp"

namespace hexane::tests {

/// A complete assignment: bit v is the value of variable v.
using Row = std::uint64_t;
using Terms = std::vector<solver::WeightedLiteral>;

bool holds(solver::Literal literal, Row row);
bool all_hold(solver::Literals literals, Row row);
solver::Weight sum_of(const Terms& terms, Row row);

/// A solver with random constraints, and beside it the rows of the truth table that satisfy them.
class RandomInstance {
 public:
  /// Starts with up to ten variables and no constraint.
  explicit RandomInstance(std::uint32_t seed);

  /// Does nothing once the solver's counters have used up the bits of a row.
  void add_variable();
  /// Nogoods, weight constraints, thresholds and conjunctions.
  void add_constraints(int count);
  /// Nogoods that the solver hears of only from a propagator.
  void add_lazy_nogoods(int count);
  /// Changes the table alone.
  void keep_rows(const std::function<bool(Row)>& is_kept);

  /// Now and then a constant.
  solver::Literal literal();
  /// These may repeat or contradict each other.
  std::vector<solver::Literal> literals(int least, int most);
  /// With weights of both signs and zero.
  Terms terms();

  /// Sorted.
  const std::vector<Row>& solutions() const { return solutions_; }
  bool has_solution_with(solver::Literals inputs) const;
  bool is_solution(Row row) const;
  /// The solver's assignment, without the variables that it added itself.
  Row current_row() const;

  reference::Dice& dice() { return dice_; }
  solver::Solver& solver() { return solver_; }

 private:
  void add_nogood();
  void add_weight_constraint();
  void add_counters();
  void add_threshold();
  void add_conditional_limit();
  void add_conjunction();

  reference::Dice dice_;
  solver::Solver solver_;
  std::vector<solver::Literal> variables_;
  std::vector<Row> solutions_{1};
};

}  // namespace hexane::tests
