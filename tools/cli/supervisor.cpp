#include "tools/cli/supervisor.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>

#include "tools/cli/cgroup_memory.hpp"
#include "tools/cli/worker.hpp"

namespace hexane::tools {

namespace {

constexpr std::uint64_t kMegabyte = 1U << 20U;

constexpr std::chrono::milliseconds kPollInterval{10};

std::uint64_t page_size() {
  return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

std::uint64_t available_megabytes() {
  const std::uint64_t installed = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_size();
  return std::min(installed, cgroup_memory_limit()) / kMegabyte;
}

std::uint64_t resident_megabytes() {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * page_size() / kMegabyte;
}

}  // namespace

Supervisor::Supervisor(std::optional<double> seconds, std::optional<std::uint64_t> megabytes)
    : seconds_(seconds),
      megabytes_(megabytes.value_or(0) > 0 ? megabytes.value_or(0) : available_megabytes() * 4 / 5) {}

void Supervisor::stop(Cause cause) {
  if (cause_ == Cause::kNone) {
    cause_ = cause;
    stop_.request_stop();
  }
}

void Supervisor::take_signal() {
  const std::optional<int> number = signals_.value().take();
  if (!number) {
    return;
  }
  // A job that is blocked on its output never sees the request, so a later signal is final. SIGXCPU repeats
  // by itself.
  if (first_signal_ && clock_.seconds() - *first_signal_ > 1 && number != SIGXCPU) {
    std::_Exit(1);
  }
  first_signal_ = first_signal_.value_or(clock_.seconds());
  stop(Cause::kSignal);
}

void Supervisor::run(const std::function<void()>& job, const std::function<void()>& on_overdue) {
  constexpr double kPatienceSeconds = 0.3;
  double last_running = clock_.seconds();
  take_signal();
  Worker worker(job);
  while (!worker.ends_within(kPollInterval)) {
    if (cause_ == Cause::kNone) {
      last_running = clock_.seconds();
    } else if (clock_.seconds() - last_running > kPatienceSeconds) {
      on_overdue();
    }
    take_signal();
    if (seconds_ && clock_.seconds() >= *seconds_) {
      stop(Cause::kTimeLimit);
    } else if (resident_megabytes() > megabytes_) {
      stop(Cause::kMemoryLimit);
    }
  }
  worker.finish();
}

}  // namespace hexane::tools
