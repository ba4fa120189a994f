#pragma once

#include <cstdint>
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

/// Reports ever better solutions. If it exhausts the search, the last one is optimal.
Progress optimise(Solver& solver, const Objective& objective, OptimisationStrategy strategy,
                  Afterwards afterwards, const OnSolution& on_solution);

}  // namespace hexane::solver
