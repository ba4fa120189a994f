#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solver/modes/neighbourhoods.hpp"
#include "solver/modes/upper_bound.hpp"

namespace hexane::solver {

struct Optimisation;

/// Lowers the less important costs while the optimum at one priority is not proved yet.
///
/// That proof may take longer than the user waits, and the answer at the time limit should not be poor at all
/// later priorities.
class LaterPriorities {
 public:
  /// Requires that `open` is not the last priority. `beats_best` switches on the bound of the search there.
  LaterPriorities(Optimisation& whole, std::size_t open, Literal beats_best);

  /// Searches near the best solution, for a share of `effort` that grows with its success. Returns false if
  /// the search is to stop.
  bool take_turn(double effort);
  /// Takes its constraints out of the solver.
  void retire();

 private:
  /// With `guard`, a sum is at most `cost`. With `is_strict` too, it is less.
  struct Ceiling {
    Literal guard;
    Literal is_strict;
    Weight cost = 0;
    UpperBound bound;
  };

  bool improve(std::size_t priority, double effort);
  /// The inputs for a solution that is better at `priority`, and no worse before.
  std::vector<Literal> better_at(std::size_t priority, const std::vector<Weight>& costs);
  const Ceiling& ceiling(std::size_t priority, Weight cost);
  void steer_away_from_ceilings();

  Optimisation& whole_;
  Solver& solver_;
  std::size_t open_;
  Literal beats_best_;
  NeighbourhoodSearch neighbourhoods_;
  std::vector<std::optional<Ceiling>> ceilings_;  // by priority
  double share_ = 0.5;
};

}  // namespace hexane::solver
