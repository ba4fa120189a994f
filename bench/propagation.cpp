// Unit propagation, with the backtracking that undoes it. An item is an assigned literal.

#include <benchmark/benchmark.h>

#include "bench/workbench.hpp"

namespace hexane::bench {
namespace {

/// Requires that `start` implies a value for every other variable.
void measure_propagation(benchmark::State& state, Workbench& bench, solver::Literals start) {
  if (!bench.assume(start) || !bench.graph.assignment().is_complete()) {
    state.SkipWithError("propagation does not assign every variable");
    return;
  }
  for ([[maybe_unused]] auto iteration : state) {
    bench.graph.backtrack(solver::kUniversalLevel);
    benchmark::DoNotOptimize(bench.assume(start));
  }
  state.SetItemsProcessed(state.iterations() * bench.graph.assignment().size());
}

/// A binary tree in which each node implies its children.
void propagate_binary_nogoods(benchmark::State& state) {
  Workbench bench;
  const std::vector<Literal> nodes = bench.add_variables(state.range(0));
  for (std::size_t child = 1; child < nodes.size(); ++child) {
    bench.add_nogood({nodes[(child - 1) / 2], ~nodes[child]});
  }
  measure_propagation(state, bench, std::span(nodes).first(1));
}
BENCHMARK(propagate_binary_nogoods)->Arg(1'000)->Arg(30'000)->Arg(1'000'000);

/// A chain in which each link follows from the seven before it.
void propagate_long_nogoods(benchmark::State& state) {
  constexpr std::size_t kLength = 8;
  Workbench bench;
  const std::vector<Literal> chain = bench.add_variables(state.range(0));
  for (std::size_t first = 0; first + kLength <= chain.size(); ++first) {
    const auto window = std::span(chain).subspan(first, kLength);
    std::vector<Literal> nogood(window.begin(), window.end());
    nogood.back() = ~nogood.back();
    bench.add_nogood(nogood);
  }
  measure_propagation(state, bench, std::span(chain).first(kLength - 1));
}
BENCHMARK(propagate_long_nogoods)->Arg(1'000)->Arg(30'000)->Arg(1'000'000);

/// Layers of 16 variables. Once a layer is true, it fills a constraint that leaves no room for a false
/// variable in the next.
void propagate_weight_constraints(benchmark::State& state) {
  constexpr std::int64_t kWidth = 16;
  Workbench bench;
  const std::vector<Literal> start = bench.add_variables(kWidth);
  std::vector<Literal> layer = start;
  for (std::int64_t size = kWidth; size < state.range(0); size += kWidth) {
    const std::vector<Literal> next = bench.add_variables(kWidth);
    std::vector<solver::WeightedLiteral> terms;
    solver::Weight capacity = 0;
    for (std::size_t i = 0; i < layer.size(); ++i) {
      const auto weight = static_cast<solver::Weight>(1 + i % 5);
      terms.push_back({layer[i], weight});
      terms.push_back({~next[i], weight});
      capacity += weight;
    }
    solver::WeightConstraints& weights = bench.graph.weights();
    weights.imply(weights.add(terms, capacity), bench.graph.assignment());
    layer = next;
  }
  measure_propagation(state, bench, start);
}
BENCHMARK(propagate_weight_constraints)->Arg(1'000)->Arg(30'000)->Arg(1'000'000);

}  // namespace
}  // namespace hexane::bench
