#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/counting/relaxation.hpp"
#include "solver/modes/core_guided.hpp"
#include "solver/modes/dives.hpp"
#include "solver/modes/later_priorities.hpp"
#include "solver/modes/neighbourhoods.hpp"
#include "solver/modes/optimisation.hpp"
#include "solver/modes/upper_bound.hpp"

namespace hexane::solver {

/// What the priorities of one optimisation share.
struct Optimisation {
  /// Passes the solver's solution to the incumbent. Returns whether to go on.
  bool take_solution();
  /// Steers the solver towards the best solution, but away from the terms of `sum`.
  void aim_below_best(const LinearSum& sum);
  /// How many terms of `sum` this solver's best solution pays.
  std::size_t paid_count(const LinearSum& sum) const;
  /// What an attempt of a neighbourhood search costs besides its propagations.
  std::uint64_t attempt_overhead() const {
    constexpr std::uint64_t kVariablesPerPropagation = 8;
    return best.size() / kVariablesPerPropagation + 1;
  }

  Solver& solver;
  const Objective& objective;
  const OnSolution& on_solution;
  const OptimisationOptions& options;
  Incumbent& incumbent;
  /// The signs in this solver's best solution, by variable.
  std::vector<bool> best;
  /// Its integers, by variable.
  std::vector<Weight> best_values;
  std::optional<NeighbourhoodSearch> neighbourhoods;
  std::uint64_t first_propagations = solver.propagations();
};

/// Minimises the sum of one priority, starting from a known solution. Five methods take turns on one solver:
/// cores, counting, branch and bound, dives, and neighbourhoods. One that closes the gap between the bounds
/// gets longer turns.
class SumMinimiser {
 public:
  /// With `is_last_use`, the solver may lose even the optimal solutions.
  SumMinimiser(Optimisation& whole, std::size_t priority, bool is_last_use);

  Progress run();
  /// Leaves only the solutions that are optimal for this sum.
  void keep_optimal();

 private:
  /// Searches for about so many propagations. Returns the work that it did besides these.
  using Method = std::uint64_t (SumMinimiser::*)(std::uint64_t effort);

  Weight lower_bound() const {
    return counted_ ? std::max(cores_.lower_bound(), counted_->lower) : cores_.lower_bound();
  }
  bool is_open() const { return !is_stopped_ && !is_proved_ && lower_bound() < best_; }
  /// Returns the share of the gap between the bounds that it has closed.
  double take_turn(Method method, double effort);
  /// Those of the methods that can prove the optimum.
  void proving_turns(double effort);
  void branch_and_bound_turn(double effort);
  void core_guided_turn(double effort);
  void counting_turn();
  void bound_floor();
  void report_lower_bound();
  void dive_turn(double effort);
  void neighbourhood_turn(double effort);
  void later_priorities_turn(double effort);
  void catch_up_with_incumbent();

  std::uint64_t branch_and_bound_attempt(std::uint64_t effort);
  std::uint64_t core_guided_attempt(std::uint64_t effort);
  std::uint64_t neighbourhood_attempt(std::uint64_t effort);
  std::uint64_t dive_attempt(std::uint64_t effort);
  void take_outcome(Outcome outcome);

  // These do nothing without a proof.
  /// Says that the best solution bounds the costs, strictly under the guard or else for all that are left.
  void prove_below_best();
  ProofStep prove_within_best();
  /// The steps that lead from a bound on the costs to one on what the cores leave.
  Derivation from_costs_to_cores();
  void prove_hardening();
  void prove_optimum();

  Optimisation& whole_;
  Solver& solver_;
  /// For a proof: how a bound on the costs gives one on the sum, if these differ.
  std::optional<Derivation> to_sum_;
  LinearSum sum_;
  std::size_t priority_;
  bool is_last_use_;
  Weight best_;
  /// Says that the solution beats the best one.
  Literal guard_;
  /// On the sum itself, and on the forms that the cores have given it.
  std::vector<UpperBound> bounds_;
  CoreGuidedSearch cores_;
  /// The best bound from the linear relaxation, and the upper bound on that form of the sum.
  std::optional<CostBound> counted_;
  std::optional<UpperBound> floor_bound_;
  /// The lower bound when the last of these forms was added.
  Weight lower_in_bounds_;
  std::uint32_t slow_core_turns_ = 0;
  /// A turn of the cores, as a multiple of one of branch and bound.
  double core_ratio_;
  double dive_share_;
  double neighbourhood_share_;
  std::optional<Dives> dives_;
  std::optional<LaterPriorities> later_priorities_;
  ProofStep below_best_ = ProofStep::kNone;
  ProofStep hardening_ = ProofStep::kNone;
  bool is_proved_ = false;
  bool is_stopped_ = false;
};

}  // namespace hexane::solver
