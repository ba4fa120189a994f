// `explain` from the program's text to its answer. An item is an atom of the domain.

#include "analysis/explain/explain.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <malloc.h>

#include <fstream>
#include <string>

#include "solver/support/stopwatch.hpp"
#include "tools/control/control.hpp"

namespace hexane::bench {
namespace {

struct ReasonSize final : analysis::ExplanationListener {
  void on_reason(const analysis::Reason& reason) override {
    atoms = std::ssize(reason.present) + std::ssize(reason.absent);
  }
  void on_repair(const analysis::Repair& /*repair*/) override {}

  std::int64_t atoms = -1;
};

void reset_peak_memory() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
}

double peak_megabytes() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  double kilobytes = 0;
  status >> kilobytes;
  return kilobytes / 1024;
}

/// A `reason_size` of -1 stands for no reason.
void measure_explain(benchmark::State& state, const std::string& program, const analysis::Question& question,
                     std::int64_t reason_size) {
  reset_peak_memory();
  for ([[maybe_unused]] auto iteration : state) {
    tools::Control control;
    control.add_text("generated", program);
    ReasonSize found;
    if (!control.explain(question, found).is_complete || found.atoms != reason_size) {
      state.SkipWithError("this is not the reason that the program was built with");
      return;
    }
  }
  state.SetItemsProcessed(state.iterations() * state.range(0));
  state.counters["peak_MB"] = peak_megabytes();
}

/// Each part has four inputs, and three guesses of which the inputs rule out at most two.
void explain_any_input_in_parts(benchmark::State& state) {
  const std::int64_t parts = state.range(0) / 4;
  const std::string program = fmt::format(
      "1 {{ pick(P,1..3) }} 1 :- P = 1..{}."
      ":- pick(P,1), in(P,1), in(P,2). :- pick(P,2), in(P,3), not in(P,4). :- pick(P,3), not in(P,1)."
      ":- pick(P,3), in(P,4), in(P,3).",
      parts);
  measure_explain(state, program,
                  {.domain = {.patterns = {fmt::format("in(1..{},1..4)", parts)}}, .is_for_any_input = true},
                  -1);
}

/// Three colours for a strip of triangles. Every edge is in a constraint, and one more makes a clique of
/// four.
void explain_among_many_facts(benchmark::State& state) {
  const std::int64_t nodes = state.range(0) / 2;
  std::string program = fmt::format(
      "1 {{ colour(X,1..3) }} 1 :- X = 0..{}. :- edge(X,Y), colour(X,C), colour(Y,C).\n", nodes + 1);
  for (std::int64_t node = 0; node < nodes; ++node) {
    program += fmt::format("edge({0},{1}). edge({0},{2}).\n", node, node + 1, node + 2);
  }
  program += fmt::format("edge({},{}).\n", nodes / 2, nodes / 2 + 3);
  measure_explain(state, program, {}, 6);
}

/// Each is inconsistent because of three facts among `facts`.
std::string tasks_with_closed_slots(std::int64_t facts) {
  std::string program =
      "1 { at(T,S) : allowed(T,S) } 1 :- task(T). :- at(T,S), closed(S). closed(1). closed(2).\n";
  for (std::int64_t task = 0; task < facts / 3; ++task) {
    const std::int64_t slot = task == facts / 6 ? 1 : 3 + task * 7919 % 997;
    program += fmt::format("task({0}). allowed({0},{1}). allowed({0},{2}).\n", task, slot, slot + 1);
  }
  return program;
}

std::string neighbours_in_one_graph(std::int64_t facts) {
  std::string program =
      "{ in(X) } :- node(X). :- edge(X,Y), in(X), in(Y). :- need(X), not in(X). need(5;6). edge(5,6).\n";
  for (std::int64_t node = 0; node < facts / 2; ++node) {
    program += fmt::format("node({0}). edge({0},{1}).\n", node, (node * node + 7919) % (facts / 2));
  }
  return program;
}

std::string path_in_a_tree(std::int64_t facts) {
  std::string program = "reach(Y) :- reach(X), edge(X,Y). :- reach(X), bad(X). reach(0). bad(1).\n";
  for (std::int64_t node = 1; node < facts; ++node) {
    program += fmt::format("edge({},{}).\n", node / 2, node);
  }
  return program;
}

/// The counters are those of `explain`, divided by those of an ordinary run on the same text.
void explain_against_solve(benchmark::State& state, std::string (*generate)(std::int64_t)) {
  const std::string program = generate(state.range(0));
  reset_peak_memory();
  const solver::Stopwatch clock;
  {
    tools::Control control;
    control.add_text("generated", program);
    control.ground_once({});
    hex::Summary summary;
    control.steps().solve({}, [](const hex::Model&) {}, summary);
  }
  const double solve_seconds = clock.seconds();
  const double solve_megabytes = peak_megabytes();
  measure_explain(state, program, {}, 3);
  state.counters["time_ratio"] = (clock.seconds() - solve_seconds) / solve_seconds;
  state.counters["memory_ratio"] = state.counters["peak_MB"] / solve_megabytes;
}

BENCHMARK_CAPTURE(explain_against_solve, tasks, tasks_with_closed_slots)
    ->Arg(1'000'000)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(explain_against_solve, graph, neighbours_in_one_graph)
    ->Arg(1'000'000)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(explain_against_solve, tree, path_in_a_tree)
    ->Arg(1'000'000)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);
BENCHMARK(explain_any_input_in_parts)->Arg(200)->Arg(2000)->Unit(benchmark::kMillisecond);
BENCHMARK(explain_among_many_facts)->Arg(10000)->Arg(30000)->Arg(100000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace hexane::bench
