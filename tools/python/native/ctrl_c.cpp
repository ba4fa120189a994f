#include "tools/python/native/ctrl_c.hpp"

#include <atomic>
#include <condition_variable>

#include "tools/python/native/embedding.hpp"

namespace hexane::python {
namespace {

/// A signal handler has no other way to its data. Only the main thread sets them.
struct CtrlCState {
  std::atomic<std::uint64_t> count = 0;
  struct sigaction of_python{};
  int watches = 0;
};

CtrlCState& ctrl_c_state() {
  static constinit CtrlCState state;
  return state;
}

void count_ctrl_c(int number) {
  ++ctrl_c_state().count;
  ctrl_c_state().of_python.sa_handler(number);
}

}  // namespace

CtrlCWatch::CtrlCWatch(std::stop_source first, std::stop_source last) {
  if (!embedded("hears_ctrl_c")().cast<bool>()) {
    return;
  }
  CtrlCState& state = ctrl_c_state();
  watcher_ = std::jthread([first, last, before = state.count.load()](const std::stop_token& done) mutable {
    constexpr std::chrono::milliseconds kInterval{20};
    constexpr int kPatience = 50;
    std::mutex mutex;
    std::condition_variable_any sleep;
    std::unique_lock lock(mutex);
    for (int waited = 0; !sleep.wait_for(lock, done, kInterval, [&] { return done.stop_requested(); });) {
      if (ctrl_c_state().count != before) {
        (++waited > kPatience ? last : first).request_stop();
      }
    }
  });
  if (state.watches++ == 0) {
    sigaction(SIGINT, nullptr, &state.of_python);
    struct sigaction ours = state.of_python;
    ours.sa_handler = count_ctrl_c;
    sigaction(SIGINT, &ours, nullptr);
  }
}

CtrlCWatch::~CtrlCWatch() {
  if (watcher_.joinable() && --ctrl_c_state().watches == 0) {
    sigaction(SIGINT, &ctrl_c_state().of_python, nullptr);
  }
}

}  // namespace hexane::python
