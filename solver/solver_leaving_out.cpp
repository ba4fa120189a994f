// Finds out for many inputs at once whether there is a solution without each.
//
// To try each input of one half, the other half can stay assumed. So each input is propagated only about log n
// times, and not n times. Nothing is learned, so this settles only what propagation and a first guess can.

#include <algorithm>

#include "solver/solver.hpp"

namespace hexane::solver {

std::vector<bool> Solver::solve_without_each(Literals inputs, Literals candidates, std::uint64_t effort) {
  std::vector<bool> has_solution(candidates.size());
  if (solve(inputs, 0) != Outcome::kNoSolution) {
    backtrack(kInputLevel);
    leave_out_each(candidates, 0, has_solution, propagations() + effort);
    floor_ = kUniversalLevel;
    return_to_universal_level();
  }
  return has_solution;
}

void Solver::leave_out_each(Literals candidates, std::size_t first, std::vector<bool>& has_solution,
                            std::uint64_t end) {
  const Level level = assignment().current_level();
  const auto assume = [&](Literals literals) {
    if (propagations() > end ||
        std::ranges::any_of(literals, [&](Literal literal) { return assignment().is_false(literal); })) {
      return false;
    }
    graph_.assignment().open_level();
    floor_ = assignment().current_level();  // no propagator's nogood may undo it
    return std::ranges::all_of(literals, [&](Literal literal) {
      if (!assignment().is_assigned(literal)) {
        graph_.assignment().assign(literal, {});
      }
      return assignment().is_true(literal);
    }) && propagate();
  };
  const auto undo = [&] { backtrack(floor_ = level); };
  if (candidates.size() == 1) {
    bool is_open = assume(std::array{~candidates[0]});
    while (is_open && !assignment().is_complete()) {
      is_open = assume(std::array{choose_decision()});
    }
    has_solution[first] = is_open && is_solution();
    undo();
    return;
  }
  const std::size_t half = candidates.size() / 2;
  if (assume(candidates.subspan(half))) {
    leave_out_each(candidates.first(half), first, has_solution, end);
  }
  undo();
  if (assume(candidates.first(half))) {
    leave_out_each(candidates.subspan(half), first + half, has_solution, end);
  }
  undo();
}

}  // namespace hexane::solver
