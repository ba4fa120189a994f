#include "analysis/reasons/repairs.hpp"

#include <algorithm>
#include <utility>

#include "analysis/reasons/shrink.hpp"
#include "solver/modes/optimisation.hpp"

namespace hexane::analysis {

bool find_smallest_repair(InputSolver& solver, const InputLiterals& input,
                          const std::function<void(const InputLiterals&)>& on_repair, std::uint64_t effort) {
  std::vector<solver::WeightedLiteral> changes;
  for (const InputLiteral literal : input) {
    if (solver.matters(literal)) {
      changes.push_back({~solver.image(literal), 1});
    }
  }
  solver.prefer(input);
  const solver::Objective objective{solver::LinearSum(std::move(changes), solver.solver().assignment())};
  const auto report = [&] {
    InputLiterals repair;
    std::ranges::copy_if(input, std::back_inserter(repair), [&](InputLiteral literal) {
      return solver.matters(literal) && !solver.holds(literal);
    });
    on_repair(repair);
    return true;
  };
  return solver::optimise(solver.solver(), objective, report, {.effort = effort}) ==
         solver::Progress::kExhausted;
}

std::optional<InputLiterals> next_minimal_repair(InputSolver& solver, const InputLiterals& input) {
  if (!solver.is_consistent({})) {
    return std::nullopt;
  }
  InputLiterals repair = grow(solver, input);
  std::vector<solver::Literal> all_reversed;
  std::ranges::transform(repair, std::back_inserter(all_reversed),
                         [&](InputLiteral literal) { return ~solver.image(literal); });
  solver.solver().add_nogood(all_reversed);
  return repair;
}

}  // namespace hexane::analysis
