#pragma once

#include <chrono>

namespace hexane::solver {

/// For reports only. No search depends on the clock, so runs repeat.
class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

}  // namespace hexane::solver
