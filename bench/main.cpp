// Usage: hexane_bench [--benchmark_OPTION...] [FILE...]
// Runs the microbenchmarks or, given a program, replays its search.

#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "bench/replay.hpp"

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (const std::vector<std::string> files(argv + 1, argv + argc); !files.empty()) {
    benchmark::ClearRegisteredBenchmarks();
    if (!hexane::bench::register_replay(files)) {
      return 1;
    }
  }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
