#include "solver/modes/shrink_core.hpp"

#include <algorithm>
#include <iterator>

namespace hexane::solver {

std::vector<Literal> shrink_core(Solver& solver, ShrinkingEffort effort) {
  const std::uint64_t start = solver.propagations();
  std::vector<Literal> core = solver.blamed_inputs();
  std::ranges::reverse(core);
  std::size_t needed = 0;  // so many at the front have been tried
  while (needed < core.size() && core.size() > 1 && solver.propagations() - start < effort.total) {
    std::vector<Literal> rest = core;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(needed));
    if (solver.solve(rest, effort.per_member) != Outcome::kNoSolution) {
      ++needed;
      continue;
    }
    std::vector<Literal> blamed = solver.blamed_inputs();
    std::ranges::sort(blamed);
    const auto is_blamed = [&](Literal literal) { return std::ranges::binary_search(blamed, literal); };
    needed = static_cast<std::size_t>(std::ranges::count_if(Literals(rest).first(needed), is_blamed));
    core.clear();
    std::ranges::copy_if(rest, std::back_inserter(core), is_blamed);
  }
  return core;
}

}  // namespace hexane::solver
