#include "tools/cli/supervisor.hpp"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <semaphore>
#include <system_error>

namespace hexane::tools {

namespace {

constexpr std::uint64_t kMegabyte = 1U << 20U;
/// Only the part that is used takes memory.
constexpr std::size_t kStackSize = 256 * kMegabyte;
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

/// `std::thread` cannot set the size of its stack.
class Worker {
 public:
  explicit Worker(const std::function<void()>& job) : job_(job) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, kStackSize);
    const int error = pthread_create(&thread_, &attributes, &Worker::start, this);
    pthread_attr_destroy(&attributes);
    if (error != 0) {
      throw std::system_error(error, std::generic_category(), "cannot start a thread");
    }
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { pthread_join(thread_, nullptr); }

  bool ends_within(std::chrono::milliseconds time) { return done_.try_acquire_for(time); }

 private:
  static void* start(void* self) {
    static_cast<Worker*>(self)->job_();
    static_cast<Worker*>(self)->done_.release();
    return nullptr;
  }

  const std::function<void()>& job_;
  std::binary_semaphore done_{0};
  pthread_t thread_{};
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

void Supervisor::run(const std::function<void()>& job) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  std::optional<Clock::time_point> first_signal;
  const HeldSignals signals;
  Worker worker(job);
  while (!worker.ends_within(kPollInterval)) {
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
}

}  // namespace hexane::tools
