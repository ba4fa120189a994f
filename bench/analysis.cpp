// Resolution along the implication graph. An item is a literal that is resolved away.

#include <benchmark/benchmark.h>

#include <algorithm>

#include "bench/workbench.hpp"
#include "solver/search/conflict_analysis.hpp"

namespace hexane::bench {
namespace {

constexpr std::int64_t kPremises = 32;

/// Two rails that start at `trigger`, and whose ends conflict. Each node follows from both nodes of the rung
/// before and from one premise, so the trigger is the only unique implication point.
struct Ladder : Workbench {
  explicit Ladder(std::int64_t nodes) {
    std::vector<Literal> rung = trigger;
    for (std::int64_t node = 0; node < nodes; node += 2) {
      const std::vector<Literal> next = add_variables(2);
      for (const Literal implied : next) {
        std::vector<Literal> nogood = rung;
        nogood.push_back(premises[implied.variable() % premises.size()]);
        nogood.push_back(~implied);
        add_nogood(nogood);
      }
      rung = next;
    }
    add_nogood(rung);
  }

  /// The premises and then the trigger.
  std::vector<Literal> roots() const {
    std::vector<Literal> all = premises;
    all.push_back(trigger.front());
    return all;
  }

  std::vector<Literal> premises = add_variables(kPremises);
  std::vector<Literal> trigger = add_variables(1);
};

void learn_first_uip(benchmark::State& state) {
  Ladder ladder(state.range(0));
  ladder.assume({});  // the input level
  for (const Literal premise : ladder.premises) {
    ladder.assume({&premise, 1});
  }
  solver::ConflictAnalysis analysis(ladder.graph);
  if (ladder.assume(ladder.trigger) ||
      !std::ranges::is_permutation(analysis.first_uip(ladder.conflict).nogood, ladder.roots())) {
    state.SkipWithError("the learned nogood is not the trigger with the premises");
    return;
  }
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(analysis.first_uip(ladder.conflict).nogood.data());
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(learn_first_uip)->Arg(100)->Arg(10'000)->Arg(1'000'000);

void extract_reason(benchmark::State& state) {
  Ladder ladder(state.range(0));
  solver::ConflictAnalysis analysis(ladder.graph);
  if (ladder.assume(ladder.roots()) || analysis.resolve_to_inputs(ladder.conflict) != ladder.roots()) {
    state.SkipWithError("the reason is not the trigger with the premises");
    return;
  }
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(analysis.resolve_to_inputs(ladder.conflict));
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(extract_reason)->Arg(100)->Arg(10'000)->Arg(1'000'000);

}  // namespace
}  // namespace hexane::bench
