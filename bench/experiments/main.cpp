// Solves ten instances of one problem and size with one strategy, and prints a row of the paper's columns.

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <sys/resource.h>

#include <future>
#include <utility>

#include "bench/experiments/problems.hpp"
#include "grounder/syntax/parser.hpp"
#include "solver/support/interrupt.hpp"
#include "solver/support/stopwatch.hpp"
#include "tools/control/control.hpp"

namespace hexane::bench {
namespace {

constexpr std::uint32_t kInstances = 10;
/// Large configurations have billions.
constexpr std::uint64_t kMaxAnswerSets = 10'000;

struct Row {
  double total_seconds = 0;
  double grounding_seconds = 0;
  double analysis_seconds = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t answer_sets = 0;
};

void solve(Instance instance, analysis::Strategy strategy, const std::stop_token& stop, Row& row) {
  const solver::Timer timer(row.total_seconds);
  const solver::Stopwatch clock;
  tools::Control control({.search = {.stop = stop}, .strategy = strategy});
  control.sources().add(std::move(instance.source));
  control.add_text("instance", instance.program);
  const hex::Task task{.limit = kMaxAnswerSets};
  control.ground_once(task);
  row.grounding_seconds += clock.seconds();
  hex::Summary summary;
  control.steps().solve(task, [](const hex::Model&) {}, summary);
  row.grounding_seconds += control.statistics().grounding_seconds;
  row.analysis_seconds += control.statistics().analysis_seconds;
  row.evaluations += control.statistics().evaluations;
  row.answer_sets += summary.models;
}

int run(int argc, char** argv) {
  using enum analysis::Strategy;
  const std::map<std::string, Instance (*)(std::uint32_t, std::uint32_t)> problems{
      {"configuration", configuration}, {"diagnosis", diagnosis}, {"set-guessing", set_guessing}};
  const std::map<std::string, analysis::Strategy> strategies{
      {"auto", kAuto}, {"monolithic", kMonolithic}, {"split", kSplit}, {"trans-unit", kTransUnit}};
  std::string problem;
  std::string strategy;
  std::uint32_t size = 0;
  double limit = 0;
  CLI::App app("Exits with 1 if the instances together take longer than the limit.");
  app.add_option("PROBLEM", problem)->required()->check(CLI::IsMember(problems));
  app.add_option("STRATEGY", strategy)->required()->check(CLI::IsMember(strategies));
  app.add_option("SIZE", size)->required()->check(CLI::PositiveNumber);
  app.add_option("SECONDS", limit)->required();
  CLI11_PARSE(app, argc, argv);

  std::stop_source stop;
  Row row;
  const auto work =
      std::async(std::launch::async, [&] {
        for (std::uint32_t seed = 1; seed <= kInstances; ++seed) {
          solve(problems.at(problem)(size, seed), strategies.at(strategy), stop.get_token(), row);
        }
      }).share();
  if (work.wait_for(std::chrono::duration<double>(limit)) == std::future_status::timeout) {
    stop.request_stop();
    return 1;
  }
  work.get();
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("{}\t{}\t{}\t{:.4f}\t{:.4f}\t{:.4f}\t{:.4f}\t{}\t{}\t{}\n", problem, strategy, size,
             row.total_seconds, row.grounding_seconds,
             row.total_seconds - row.grounding_seconds - row.analysis_seconds, row.analysis_seconds,
             row.evaluations, row.answer_sets, usage.ru_maxrss / 1024);
  return 0;
}

}  // namespace
}  // namespace hexane::bench

int main(int argc, char** argv) {
  return hexane::bench::run(argc, argv);
}
