#include "tools/python/native/ctrl_c.hpp"

#include <unistd.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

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

/// Turns Ctrl-C into requests to stop, which a signal handler must not make. Starting a thread takes longer
/// than a small search, so its thread stays for as long as calls keep coming.
class Watcher {
 public:
  /// It is never destroyed, as its thread may outlive `main`. The child of a fork has lost that thread.
  static Watcher& of_this_process() {
    static Watcher* watcher = nullptr;
    if (watcher == nullptr || watcher->process_ != getpid()) {
      watcher = std::make_unique<Watcher>().release();
    }
    return *watcher;
  }

  void push(std::stop_source first, std::stop_source last) {
    const std::scoped_lock lock(mutex_);
    if (!has_thread_) {
      std::thread([this] { watch(); }).detach();
    }
    has_thread_ = was_used_ = true;
    calls_.push_back({std::move(first), std::move(last), ctrl_c_state().count});
  }

  void pop() {
    const std::scoped_lock lock(mutex_);
    // A callback may have forked.
    if (!calls_.empty()) {
      calls_.pop_back();
    }
  }

 private:
  struct Call {
    std::stop_source first;
    std::stop_source last;
    std::uint64_t count_before = 0;
    int waited = 0;
  };

  void watch() {
    constexpr std::chrono::milliseconds kInterval{20};
    constexpr int kPatience = 50;
    for (bool goes_on = true; goes_on;) {
      std::this_thread::sleep_for(kInterval);
      const std::scoped_lock lock(mutex_);
      for (Call& call : calls_) {
        if (ctrl_c_state().count != call.count_before) {
          (++call.waited > kPatience ? call.last : call.first).request_stop();
        }
      }
      goes_on = has_thread_ = std::exchange(was_used_, false) || !calls_.empty();
    }
  }

  pid_t process_ = getpid();
  std::mutex mutex_;
  std::vector<Call> calls_;
  bool has_thread_ = false;
  bool was_used_ = false;
};

}  // namespace

CtrlCWatch::CtrlCWatch(std::stop_source first, std::stop_source last) {
  if (!embedded("hears_ctrl_c")().cast<bool>()) {
    return;
  }
  CtrlCState& state = ctrl_c_state();
  Watcher::of_this_process().push(std::move(first), std::move(last));
  is_watching_ = true;
  if (state.watches++ == 0) {
    sigaction(SIGINT, nullptr, &state.of_python);
    struct sigaction ours = state.of_python;
    ours.sa_handler = count_ctrl_c;
    sigaction(SIGINT, &ours, nullptr);
  }
}

CtrlCWatch::~CtrlCWatch() {
  if (!is_watching_) {
    return;
  }
  Watcher::of_this_process().pop();
  if (--ctrl_c_state().watches == 0) {
    sigaction(SIGINT, &ctrl_c_state().of_python, nullptr);
  }
}

}  // namespace hexane::python
