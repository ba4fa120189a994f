#pragma once

#include <cstdint>
#include <vector>

#include "solver/solver.hpp"

namespace hexane::solver {

/// Literals that mark out a piece of the search space.
using Cube = std::vector<Literal>;

struct SplitOptions {
  std::size_t cubes = 1;
  /// Of the search that finds out which variables matter.
  std::uint64_t conflicts = 0;
};

/// Cuts the search space by lookahead, deciding only `variables`. Every solution has exactly one of the
/// cubes, and those that look hardest come first. The same solver always gives the same cubes.
std::vector<Cube> split(Solver& solver, std::vector<Variable> variables, const SplitOptions& options);

/// Which of so many shares gets the cube at this position. The shares come out about equally hard.
inline std::size_t share_of(std::size_t position, std::size_t shares) {
  const std::size_t in_round = position % shares;
  return position / shares % 2 == 0 ? in_round : shares - 1 - in_round;
}

}  // namespace hexane::solver
