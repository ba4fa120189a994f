// Two questions about many inputs, each of which takes about one pass over them. Nothing is learned, so they
// settle only what propagation and a first guess can.

#include <algorithm>
#include <array>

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

// An input that leads to a conflict is dropped, and the pass goes on with the next.
std::vector<std::vector<Literal>> Solver::propagate_to_cores(Literals inputs) {
  std::vector<std::vector<Literal>> cores;
  if (solve({}, 0) == Outcome::kNoSolution) {
    return cores;
  }
  backtrack(kInputLevel);
  Assignment& trail = graph_.assignment();
  const auto add_core = [&](Literals conflict) {
    std::vector<Literal>& core = cores.emplace_back(analysis_.resolve_to_inputs(conflict));
    std::erase_if(core, [&](Literal literal) { return trail.level(literal) == kInputLevel; });
  };
  for (const Literal input : inputs) {
    if (trail.is_false(input)) {
      add_core(std::array{~input});
      cores.back().push_back(input);
    } else if (!trail.is_true(input)) {
      trail.open_level();
      trail.assign(input, {});
      if (!graph_.propagate(conflict_)) {
        add_core(conflict_);
        graph_.backtrack(trail.current_level() - 1);
      }
    }
  }
  if (trail.current_level() > kInputLevel) {
    graph_.backtrack(kInputLevel);
  }
  return cores;
}

// To try each input of one half, the other half can stay assumed. So each is propagated only about log n
// times.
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
    return std::ranges::all_of(literals,
                               [&](Literal literal) {
                                 if (!assignment().is_assigned(literal)) {
                                   graph_.assignment().assign(literal, {});
                                 }
                                 return assignment().is_true(literal);
                               }) &&
           propagate();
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
