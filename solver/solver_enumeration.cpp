// Enumeration by backtracking: no nogood is kept for a solution, so memory does not grow with their number.
//
// When all solutions below a decision are seen, its complement is put on the level below, without a reason.
// A backjump would lose such flipped decisions, so none goes below `floor_`.

#include <algorithm>

#include "solver/solver.hpp"

namespace hexane::solver {

bool Solver::flip_decision(Level level) {
  if (level <= kInputLevel) {
    return false;
  }
  const Literal decision = assignment().decision(level);
  floor_ = level - 1;
  backtrack(floor_);
  graph_.assignment().assign(~decision, {});
  return true;
}

Outcome Solver::next_solution() {
  assert(!is_inconsistent_);
  return flip_decision(assignment().current_level()) ? search(kUnlimited) : Outcome::kNoSolution;
}

Outcome Solver::reject_solution(Literals nogood) {
  learn(nogood);
  return search(kUnlimited);
}

// Reaches the solution's projection again by deciding projected variables only. Flipping the last of these
// decisions then skips exactly the solutions that share it.
Outcome Solver::next_solution(const std::vector<bool>& projection) {
  const auto is_projected = [&](Literal literal) {
    return literal.variable() < projection.size() && projection[literal.variable()];
  };
  Level level = std::max(floor_, kInputLevel);
  while (level < assignment().current_level() && is_projected(assignment().decision(level + 1))) {
    ++level;
  }
  scratch_.clear();
  std::ranges::copy_if(assignment().trail().subspan(assignment().size_at(level)),
                       std::back_inserter(scratch_), is_projected);
  backtrack(level);
  for (const Literal literal : scratch_) {
    if (!assignment().is_assigned(literal)) {
      decide(literal);
      [[maybe_unused]] const bool is_consistent = graph_.propagate(conflict_);
      assert(is_consistent && "a part of a solution violates no nogood");
    }
  }
  return next_solution();
}

}  // namespace hexane::solver
