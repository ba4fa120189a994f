#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <vector>

#include "solver/definitions.hpp"
#include "solver/modes/enumeration.hpp"

namespace hexane::solver {

/// Sums to minimise, the most important first.
using Objective = std::vector<LinearSum>;

enum class OptimisationStrategy : std::uint8_t {
  kBranchAndBound,  ///< each solution must beat the last
  kCoreGuided,      ///< cores raise a lower bound until a solution meets it
  kInterleaved,     ///< both, in turns of equal effort
};

/// What the solver is good for once the optimum is proved.
enum class Afterwards : bool {
  kNothing,           ///< the fastest
  kOptimalSolutions,  ///< its solutions are exactly the optimal ones
};

/// Excludes the solutions with `guard` that are worse than `bound`, which may be shorter than the objective.
void bound_costs(Solver& solver, const Objective& objective, const std::vector<Weight>& bound,
                 Literal guard = kTrue);

/// The costs of the best solution so far. Solvers that run in parallel share it.
class Incumbent {
 public:
  explicit Incumbent(bool is_shared = false) : is_shared_(is_shared) {}

  bool is_shared() const { return is_shared_; }
  /// Calls `on_better` if these costs are the best, in one thread at a time. Returns false once that has said
  /// to stop.
  bool offer(std::vector<Weight> costs, const OnSolution& on_better);
  /// Requires an offer.
  Weight cost(std::size_t priority);

 private:
  bool is_shared_;
  std::mutex mutex_;
  std::optional<std::vector<Weight>> costs_;
  bool wants_more_ = true;
};

/// Reports ever better solutions. If it exhausts the search, the last one is optimal.
Progress optimise(Solver& solver, const Objective& objective, OptimisationStrategy strategy,
                  Afterwards afterwards, const OnSolution& on_solution, Incumbent* shared = nullptr);

}  // namespace hexane::solver
