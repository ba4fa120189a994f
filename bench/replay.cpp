#include "bench/replay.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdint>
#include <iostream>
#include <memory>
#include <optional>
#include <utility>

#include "grounder/dialect/nested_externals.hpp"
#include "grounder/ground.hpp"
#include "grounder/syntax/chains.hpp"
#include "grounder/syntax/parser.hpp"
#include "hex/search/unit.hpp"

namespace hexane::bench {
namespace {

/// Backtracks to `level`, and then decides `literal`.
struct Decision {
  solver::Level level = 0;
  solver::Literal literal;
};

/// Notes the decisions that lead to each conflict and each solution.
class DecisionRecorder final : public solver::Propagator {
 public:
  DecisionRecorder(const solver::Assignment& assignment, std::vector<Decision>& decisions)
      : assignment_(assignment), decisions_(decisions) {}

  void check(solver::Solver& /*solver*/) override { record(); }
  void on_learned(solver::Literals /*nogood*/, std::uint32_t /*glue*/) override { record(); }
  void backtrack(const solver::Assignment& assignment) override {
    recorded_ = std::clamp(assignment.current_level(), solver::kInputLevel, recorded_);
  }

 private:
  void record() {
    for (; recorded_ < assignment_.current_level(); ++recorded_) {
      decisions_.push_back({recorded_ - solver::kInputLevel, assignment_.decision(recorded_ + 1)});
    }
  }

  const solver::Assignment& assignment_;
  std::vector<Decision>& decisions_;
  solver::Level recorded_ = solver::kInputLevel;
};

void replay(const std::vector<Decision>& decisions, solver::ImplicationGraph& graph) {
  solver::Assignment& assignment = graph.assignment();
  std::vector<solver::Literal> conflict;
  for (const auto& [level, literal] : decisions) {
    if (level < assignment.current_level()) {
      graph.backtrack(level);
    }
    // Without the learning in between, a decision may be assigned already, or lie below a conflict.
    if (level > assignment.current_level()) {
      continue;
    }
    assignment.open_level();
    if (literal.variable() < assignment.variable_count() && !assignment.is_assigned(literal)) {
      assignment.assign(literal, {});
      if (!graph.propagate(conflict)) {
        graph.backtrack(level);
      }
    }
  }
  if (assignment.current_level() > solver::kUniversalLevel) {
    graph.backtrack(solver::kUniversalLevel);
  }
}

struct Recording {
  /// Returns whether the search was cut short, or found a solution.
  bool search() {
    constexpr std::uint64_t kPropagations = 20'000'000;
    solver::Solver& solver = searched.emplace(program, sources, solver::Options()).solver();
    solver.add_propagator(std::make_unique<DecisionRecorder>(solver.assignment(), decisions));
    return solver.solve({}, kPropagations) != solver::Outcome::kNoSolution;
  }

  grounder::Context context;
  hex::SourceRegistry sources{context};
  grounder::GroundProgram program;
  std::vector<Decision> decisions;
  std::optional<hex::Unit> searched;
  std::optional<hex::Unit> fresh;
};

void add_benchmark(const char* name, const std::shared_ptr<Recording>& recording, hex::Unit& unit) {
  benchmark::RegisterBenchmark(name, [recording, &graph = unit.solver().graph()](benchmark::State& state) {
    const std::uint64_t before = graph.propagations();
    for ([[maybe_unused]] auto iteration : state) {
      replay(recording->decisions, graph);
    }
    state.counters["decisions"] = static_cast<double>(recording->decisions.size());
    state.counters["propagations"] = {static_cast<double>(graph.propagations() - before),
                                      benchmark::Counter::kIsRate};
  })->Unit(benchmark::kMillisecond);
}

}  // namespace

bool register_replay(const std::vector<std::string>& files) {
  const auto recording = std::make_shared<Recording>();
  try {
    grounder::Parser parser(recording->context);
    parser.allow_aspif();
    std::ranges::for_each(files, [&](const std::string& file) { parser.parse_file(file, {}); });
    grounder::expand_chains(parser.program().statements, recording->context.symbols);
    grounder::name_nested_externals(parser.program().statements, recording->context.symbols);
    recording->program =
        grounder::ground(std::move(parser.program()), recording->context, recording->sources);
  } catch (const grounder::InputError& error) {
    std::cerr << recording->context.files.format(error);
    return false;
  }
  const bool is_unrefuted = recording->search();
  if (recording->decisions.empty()) {
    std::cerr << "This program is solved without a decision, so there is nothing to replay.\n";
    return false;
  }
  add_benchmark("replay/program_nogoods", recording,
                recording->fresh.emplace(recording->program, recording->sources, solver::Options()));
  // The nogoods of a refutation leave nothing to decide.
  if (is_unrefuted) {
    add_benchmark("replay/with_learned_nogoods", recording, *recording->searched);
  }
  return true;
}

}  // namespace hexane::bench
