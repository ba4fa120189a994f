#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "solver/definitions.hpp"
#include "solver/modes/enumeration.hpp"
#include "solver/modes/guesses.hpp"

namespace hexane::solver {

/// Sums to minimise, the most important first.
using Objective = std::vector<LinearSum>;

/// Those of the solver's solution.
std::vector<Weight> costs_of(const Objective& objective, const Solver& solver);

enum class OptimisationStrategy : std::uint8_t {
  kBranchAndBound,  ///< each solution must beat the last
  kCoreGuided,      ///< cores raise a lower bound until a solution meets it
  kInterleaved,     ///< both and a neighbourhood search, in turns
};

/// What the solver is good for once the optimum is proved.
enum class Afterwards : bool {
  kNothing,           ///< the fastest
  kOptimalSolutions,  ///< its solutions are exactly the optimal ones
};

/// Excludes the solutions with `guard` that are worse than `bound`, which may be shorter than the objective.
void bound_costs(Solver& solver, const Objective& objective, const std::vector<Weight>& bound,
                 Literal guard = kTrue);

/// What is known about the optimum: it has `costs` at the priorities before `priority`, and there it lies
/// between `lower` and the cost of the best solution.
struct LowerBound {
  std::vector<Weight> costs;
  std::size_t priority = 0;
  Weight lower = 0;
};
using OnLowerBound = std::function<void(const LowerBound&)>;

/// The costs of the best solution so far. Solvers that run in parallel share it.
class Incumbent {
 public:
  explicit Incumbent(bool is_shared = false) : is_shared_(is_shared) {}

  bool is_shared() const { return is_shared_; }
  /// Calls `on_better` if these costs are the best, in one thread at a time. Returns false once that has said
  /// to stop.
  bool offer(std::vector<Weight> costs, const OnSolution& on_better);
  /// Calls `on_higher` if this is the best bound so far, in one thread at a time.
  void offer_bound(std::size_t priority, Weight lower, const OnLowerBound& on_higher);
  /// Both require an offer.
  Weight cost(std::size_t priority);
  std::vector<Weight> costs();

 private:
  bool is_shared_;
  std::mutex mutex_;
  std::optional<std::vector<Weight>> costs_;
  std::optional<std::pair<std::size_t, Weight>> bound_;
  bool wants_more_ = true;
};

struct OptimisationOptions {
  OptimisationStrategy strategy = OptimisationStrategy::kInterleaved;
  Afterwards afterwards = Afterwards::kNothing;
  /// It stops after about so many propagations.
  std::uint64_t effort = Solver::kUnlimited;
  /// If several solvers run in parallel.
  Incumbent* shared = nullptr;
  /// Called if the search takes long enough. Without it, there is no neighbourhood search.
  std::function<Guesses()> guesses;
  /// Called now and then when the lower bound has risen, and when it meets the cost. Branch and bound has
  /// none.
  OnLowerBound on_lower_bound;
};

/// Reports ever better solutions. If it exhausts the search, the last one is optimal.
Progress optimise(Solver& solver, const Objective& objective, const OnSolution& on_solution,
                  const OptimisationOptions& options = {});

}  // namespace hexane::solver
