// One call of a source, without the cache. An item is an input atom.

#include <benchmark/benchmark.h>

#include <string>

#include "tools/cli/scripts.hpp"

namespace hexane::bench {
namespace {

/// Each of the sources takes one predicate, and answers with a number.
void call_source(benchmark::State& state, const std::string& name, bool counts_atoms) {
  grounder::Context context;
  grounder::SymbolTable& symbols = context.symbols;
  hex::SourceRegistry sources(context);
  const grounder::Symbol predicate = grounder::Symbol::constant(symbols.intern("p"));
  std::vector<hex::InputAtom> atoms;
  for (std::int64_t number = 0; number < state.range(0); ++number) {
    const grounder::Symbol argument = symbols.integer(number);
    atoms.push_back({symbols.function(symbols.name(predicate), {&argument, 1}), hex::Truth::kYes});
  }
  try {
    if (name != "count") {
      tools::load_plugins({{HEXANE_BENCH_FOLDER "/sources.py"}}, sources);
    }
  } catch (const grounder::InputError& error) {
    state.SkipWithError(error.what());
    return;
  }
  hex::Source& source =
      *sources[sources.describe({.source = symbols.intern(name), .inputs = {{}}, .outputs = {{}}}).use]
           .source;
  const grounder::Symbol expected = symbols.integer(counts_atoms ? state.range(0) : 0);
  for ([[maybe_unused]] auto iteration : state) {
    hex::Answer answer(1);
    source.evaluate({symbols, {&predicate, 1}, atoms, 1}, answer);
    if (answer.truth_of({&expected, 1}) != hex::Truth::kYes) {
      state.SkipWithError("the source gave a wrong answer");
      return;
    }
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

BENCHMARK_CAPTURE(call_source, built_in_count, "count", true)->Arg(1)->Arg(1000);
BENCHMARK_CAPTURE(call_source, python_idle, "idle", false)->Arg(1)->Arg(1000);
BENCHMARK_CAPTURE(call_source, python_get_input_atoms, "fetch", true)->Arg(1000);
BENCHMARK_CAPTURE(call_source, python_is_true_on_each, "inspect", true)->Arg(1000);
BENCHMARK_CAPTURE(call_source, python_extension, "extension", true)->Arg(1000);

}  // namespace
}  // namespace hexane::bench
