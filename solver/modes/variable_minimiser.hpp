#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "solver/integers/integers.hpp"
#include "solver/modes/sum_minimiser.hpp"

namespace hexane::solver {

/// Minimises a cost that is an integer variable, starting from a known solution. Two methods take turns on
/// one solver.
///
/// Branch and bound starts each search at the signs of the best solution. While it succeeds at once, it asks
/// for ever greater gains, so that a wide range takes few solutions.
///
/// The neighbourhood search sets a few integers free, and keeps the differences between the others switched
/// on. In a schedule, the other tasks then keep their order, but may move.
class VariableMinimiser {
 public:
  /// With `is_last_use`, the solver may lose even the optimal solutions.
  VariableMinimiser(Optimisation& whole, std::size_t priority, bool is_last_use);

  Progress run();
  /// Leaves only the solutions that are optimal for this cost.
  void keep_optimal();

 private:
  /// A way to choose the free integers.
  struct Neighbourhood {
    /// Whether they have neighbouring values, or else are any.
    bool is_window = false;
    double size = 0.2;
  };

  bool is_open() const { return !is_stopped_ && !is_proved_; }
  void leap();
  void branch_and_bound_turn(std::uint64_t effort);
  void neighbourhood_turn(std::uint64_t effort);
  std::vector<Literal> choose_kept(const Neighbourhood& neighbourhood);
  void take_outcome(Outcome outcome);
  void require_better();

  Optimisation& whole_;
  Solver& solver_;
  Integers& integers_;
  std::size_t priority_;
  View variable_;
  /// The cost is the variable and this.
  Weight constant_;
  /// Says that the solution beats the best one.
  Literal guard_;
  /// Of the variable.
  Weight best_ = kLargestValue + 1;
  std::array<Neighbourhood, 2> neighbourhoods_{{{true}, {false}}};
  std::mt19937 random_;
  std::uint64_t failures_ = 0;
  bool is_proved_ = false;
  bool is_stopped_ = false;
};

}  // namespace hexane::solver
