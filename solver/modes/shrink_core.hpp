#pragma once

#include <vector>

#include "solver/solver.hpp"

namespace hexane::solver {

/// In propagations.
struct ShrinkingEffort {
  std::uint64_t per_member = Solver::kUnlimited;
  std::uint64_t total = Solver::kUnlimited;
};

/// After a call without a solution: fewer of the blamed inputs that still have none. Each is left out once,
/// so without a limit all that remain are needed, unless the solver has no solution at all.
std::vector<Literal> shrink_core(Solver& solver, ShrinkingEffort effort = {});

}  // namespace hexane::solver
