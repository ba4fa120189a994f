#pragma once

#include <pthread.h>

#include <csignal>
#include <ctime>
#include <initializer_list>
#include <optional>

namespace hexane::tools {

/// Holds back the signals that ask a run to end, in new threads too, so that they can be polled.
class HeldSignals {
 public:
  HeldSignals() {
    sigemptyset(&held_);
    sigaddset(&held_, SIGINT);
    sigaddset(&held_, SIGTERM);
    for (const int number : {SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2}) {
      // A held signal arrives even if it is ignored, as SIGHUP is under nohup.
      if (struct sigaction action{};
          sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) {
        sigaddset(&held_, number);
      }
    }
    pthread_sigmask(SIG_BLOCK, &held_, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() {
    // One that came as the run ended would kill the process before it has flushed its results.
    while (take()) {
    }
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

  /// The number of a signal that has come, if any.
  std::optional<int> take() const {
    const timespec no_wait{};
    const int number = sigtimedwait(&held_, nullptr, &no_wait);
    return number > 0 ? std::optional(number) : std::nullopt;
  }

 private:
  sigset_t held_{};
  sigset_t before_{};
};

}  // namespace hexane::tools
