#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>

namespace hexane::tools {

/// Runs a job on a thread of its own, and asks it to stop at a limit or on Ctrl-C.
class Supervisor {
 public:
  enum class Cause : std::uint8_t { kNone, kTimeLimit, kSignal, kMemoryLimit };

  /// Without a memory limit, it takes 80% of what the machine or container has.
  Supervisor(std::optional<double> seconds, std::optional<std::uint64_t> megabytes);

  std::stop_token token() const { return stop_.get_token(); }
  /// Why it has asked the job to stop.
  Cause cause() const { return cause_; }
  std::uint64_t memory_limit_megabytes() const { return megabytes_; }

  /// Returns when the job has, or throws what it threw. The job's stack has room for the deepest terms.
  /// If the job is slow to stop, `on_overdue` is called on this thread, again and again.
  void run(const std::function<void()>& job, const std::function<void()>& on_overdue);

 private:
  void stop(Cause cause);

  std::optional<double> seconds_;
  std::uint64_t megabytes_;
  std::stop_source stop_;
  std::atomic<Cause> cause_ = Cause::kNone;
};

}  // namespace hexane::tools
