#include "tools/cli/supervisor.hpp"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "tools/cli/worker.hpp"

namespace hexane::tools {

namespace {

constexpr std::uint64_t kMegabyte = 1U << 20U;

constexpr std::chrono::milliseconds kPollInterval{10};

std::uint64_t page_size() {
  return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

std::uint64_t available_megabytes() {
  std::uint64_t bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * page_size();
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (std::uint64_t limit = 0; std::ifstream(path) >> limit) {
      bytes = std::min(bytes, limit);
    }
  }
  return bytes / kMegabyte;
}

std::uint64_t resident_megabytes() {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * page_size() / kMegabyte;
}

/// Holds back Ctrl-C and termination requests, in new threads too, so that they can be polled.
class HeldSignals {
 public:
  HeldSignals() {
    sigemptyset(&held_);
    sigaddset(&held_, SIGINT);
    sigaddset(&held_, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &held_, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

  bool take() const {
    const timespec no_wait{};
    return sigtimedwait(&held_, nullptr, &no_wait) > 0;
  }

 private:
  sigset_t held_{};
  sigset_t before_{};
};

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

void Supervisor::run(const std::function<void()>& job, const std::function<void()>& on_overdue) {
  constexpr std::chrono::milliseconds kPatience{400};
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  std::optional<Clock::time_point> first_signal;
  Clock::time_point last_running = start;
  const HeldSignals signals;
  Worker worker(job);
  while (!worker.ends_within(kPollInterval)) {
    if (cause_ == Cause::kNone) {
      last_running = Clock::now();
    } else if (Clock::now() - last_running > kPatience) {
      on_overdue();
    }
    if (signals.take()) {
      // A job that is blocked on its input or output never sees the request, so a later signal is final.
      if (first_signal && Clock::now() - *first_signal > std::chrono::seconds(1)) {
        std::_Exit(1);
      }
      first_signal = first_signal.value_or(Clock::now());
      stop(Cause::kSignal);
    } else if (seconds_ && std::chrono::duration<double>(Clock::now() - start).count() >= *seconds_) {
      stop(Cause::kTimeLimit);
    } else if (resident_megabytes() > megabytes_) {
      stop(Cause::kMemoryLimit);
    }
  }
  worker.finish();
}

}  // namespace hexane::tools
