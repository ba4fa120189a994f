#include "hex/search/shares.hpp"

#include <algorithm>
#include <numeric>

#include "solver/support/index_table.hpp"

namespace hexane::hex {
namespace {

// A part cannot hand work to another, so it needs more cubes to even out the hard ones.
constexpr solver::SplitOptions kPerThread{.cubes = 24, .conflicts = 500};
constexpr solver::SplitOptions kPerPart{.cubes = 32, .conflicts = 2000};

}  // namespace

Shares::Shares(solver::Solver& solver, const std::optional<std::vector<solver::Literal>>& projection,
               const Task& task) {
  std::vector<solver::Variable> variables;
  if (projection) {
    std::ranges::transform(*projection, std::back_inserter(variables), &solver::Literal::variable);
  } else {
    variables.resize(solver.assignment().variable_count());
    std::iota(variables.begin(), variables.end(), 0);
  }
  solver::SplitOptions options = task.part ? kPerPart : kPerThread;
  options.cubes *= task.part ? task.part->count : task.threads;
  std::vector<solver::Cube> cubes = solver::split(solver, std::move(variables), options);
  const auto [number, count] = task.part.value_or(Task::Part());
  for (std::size_t position = 0; position < cubes.size(); ++position) {
    for (const solver::Literal literal : cubes[position]) {
      hash_ = solver::hash_combine(hash_, (std::uint64_t{position} << 32U) + literal.index());
    }
    (solver::share_of(position, count) == number ? own_ : others_).push_back(std::move(cubes[position]));
  }
}

void Shares::exclude_other_parts(solver::Solver& solver) const {
  std::ranges::for_each(others_, [&](const solver::Cube& cube) { solver.add_nogood(cube); });
}

}  // namespace hexane::hex
