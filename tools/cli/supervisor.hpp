#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <utility>

#include "solver/support/stopwatch.hpp"
#include "tools/cli/held_signals.hpp"

namespace hexane::tools {

/// Runs jobs on a thread of their own, and asks them to stop at a limit or on a signal. It must be made
/// before any other thread, or a signal could go to that one and kill the process.
class Supervisor {
 public:
  enum class Cause : std::uint8_t { kNone, kTimeLimit, kSignal, kMemoryLimit };

  /// Without a memory limit, it takes 80% of what the machine, container or job has.
  Supervisor(std::optional<double> seconds, std::optional<std::uint64_t> megabytes);

  std::stop_token token() const { return stop_.get_token(); }
  /// Why it has asked the job to stop.
  Cause cause() const { return cause_; }
  std::uint64_t memory_limit_megabytes() const { return megabytes_; }
  /// The time limit counts from its start.
  const solver::Stopwatch& clock() const { return clock_; }

  /// Returns when the job has, or throws what it threw. The job's stack has room for the deepest terms.
  /// If the job is slow to stop, `on_overdue` is called on this thread, again and again.
  void run(const std::function<void()>& job, const std::function<void()>& on_overdue);
  /// After the last job, this lets a signal end the process again.
  void release_signals() { signals_.reset(); }

 private:
  void stop(Cause cause);
  void take_signal();

  std::optional<double> seconds_;
  std::uint64_t megabytes_;
  solver::Stopwatch clock_;
  std::optional<HeldSignals> signals_{std::in_place};
  std::optional<double> first_signal_;
  std::stop_source stop_;
  std::atomic<Cause> cause_ = Cause::kNone;
};

}  // namespace hexane::tools
