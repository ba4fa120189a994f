#pragma once

#include <cstdint>
#include <vector>

#include "solver/solver.hpp"

namespace hexane::solver {

/// Disjoint groups of three or more `literals`, as their positions, of which at most one can be true. It
/// finds them by propagating each literal alone, for about `effort` propagations in all. The literals must
/// have distinct variables. A proof gets the steps from which propagation shows the same, and these go to
/// `aids`.
std::vector<std::vector<std::uint32_t>> find_exclusive_groups(Solver& solver, Literals literals,
                                                              std::uint64_t effort,
                                                              std::vector<ProofStep>& aids);

}  // namespace hexane::solver
