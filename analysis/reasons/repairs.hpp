#pragma once

#include <functional>
#include <optional>

#include "analysis/reasons/input_solver.hpp"

namespace hexane::analysis {

// A repair is the literals of the input that must be reversed for an answer set to exist.
// Both functions add constraints that leave the solver unfit for other questions.

/// Reports ever smaller repairs. Returns whether `effort` was enough, so that the last one is a smallest.
bool find_smallest_repair(InputSolver& solver, const InputLiterals& input,
                          const std::function<void(const InputLiterals&)>& on_repair,
                          std::uint64_t effort = solver::Solver::kUnlimited);

/// A subset-minimal repair that this function has not returned before.
std::optional<InputLiterals> next_minimal_repair(InputSolver& solver, const InputLiterals& input);

}  // namespace hexane::analysis
