#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include "solver/core/assignment.hpp"
#include "solver/solver.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::solver {

/// Looks near a solution for values that violate fewer soft nogoods and no hard one, by tabu search.
///
/// It is given only part of a problem, so its result is a suggestion for a solver to try.
class LocalSearch {
 public:
  /// Forgets all nogoods. The search starts from the complete assignment `start`.
  void reset(const Assignment& start);
  /// Literals of decision level 0 stay as they are.
  void add(Literals nogood, bool is_hard);
  /// `solver` has `start` as its solution for `inputs`, and has one afterwards too. Returns whether that is a
  /// better one.
  bool improve_solution(Solver& solver, Literals inputs);

 private:
  /// The variables here are numbered from 0.
  struct NogoodState {
    std::uint32_t false_literals = 0;
    std::uint32_t weight = 0;
  };

  static constexpr std::uint32_t kUnused = ~0U;
  static constexpr std::uint32_t kHardWeight = 3;

  bool holds(Literal literal) const { return (values_[literal.variable()] != 0) == literal.is_positive(); }
  /// A literal for each variable of the nogoods, or none if it has found nothing better.
  std::vector<Literal> improve();
  void prepare();
  void flip(Variable variable);
  /// Flips a variable, and those that hard binary nogoods then force. Leaves them in `move_`.
  void move(Variable variable);
  std::int64_t try_move(Variable variable);
  std::optional<std::uint32_t> pick_violated();

  const Assignment* start_ = nullptr;
  std::vector<std::uint32_t> numbers_;  // by the solver's variable
  std::vector<Variable> variables_;
  std::vector<std::uint8_t> values_;
  JaggedArray<Literal> nogoods_;
  std::vector<NogoodState> states_;
  JaggedArray<std::uint32_t> occurrences_;  // by literal
  JaggedArray<Literal> excluded_;           // by literal: the others of its hard binary nogoods
  std::int64_t cost_ = 0;
  std::int64_t hard_violations_ = 0;
  std::vector<Variable> move_;
  std::vector<Literal> scratch_;
  std::minstd_rand random_;
};

}  // namespace hexane::solver
