// The propagator for positive loops. An item is an atom that loses its source and is made false.

#include "solver/loops/unfounded_sets.hpp"

#include <benchmark/benchmark.h>

#include <array>
#include <memory>
#include <utility>

#include "solver/solver.hpp"

namespace hexane::bench {
namespace {

using solver::Literal;
using solver::LoopProgram;

/// A ring in which each atom supports the next, and `entry` supports the first.
/// There are no nogoods, so only the propagator can make an atom false.
LoopProgram make_ring(solver::Solver& solver, Literal entry, LoopProgram::Atom size) {
  LoopProgram ring;
  for (LoopProgram::Atom atom = 0; atom < size; ++atom) {
    ring.add_atom(solver.add_variable(true));
  }
  for (LoopProgram::Atom atom = 0; atom < size; ++atom) {
    const Literal body = ring.atoms[atom];
    ring.add_support({.body = body}, std::array{(atom + 1) % size},
                     std::array{LoopProgram::Condition{body, atom}});
  }
  ring.add_support({.body = entry}, std::array{LoopProgram::Atom{0}}, {});
  return ring;
}

/// Each call finds sources for the ring again, and then takes away its entry.
void falsify_unfounded_ring(benchmark::State& state) {
  solver::Solver solver;
  const Literal entry = solver.add_variable();
  LoopProgram ring = make_ring(solver, entry, static_cast<LoopProgram::Atom>(state.range(0)));
  const Literal last = ring.atoms.back();
  solver.add_propagator(std::make_unique<solver::UnfoundedSets>(std::move(ring)));

  const std::array closed{~entry};
  if (solver.solve(closed) != solver::Outcome::kSolution || solver.statistics().decisions > 0 ||
      !solver.assignment().is_false(last)) {
    state.SkipWithError("propagation does not make the ring false");
    return;
  }
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(solver.solve(closed));
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(falsify_unfounded_ring)->Arg(100)->Arg(10'000)->Arg(300'000);

}  // namespace
}  // namespace hexane::bench
