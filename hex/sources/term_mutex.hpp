#pragma once

#include <atomic>
#include <cstdint>
#include <shared_mutex>
#include <thread>

namespace hexane::hex {

/// Guards the table of terms and the sources while several threads search. Those who only read share it. A
/// thread that has it alone may take it again in either way, as a query atom's search does.
class TermMutex {
 public:
  void lock() {
    if (!is_ours()) {
      mutex_.lock();
      owner_.store(std::this_thread::get_id(), std::memory_order_relaxed);
    }
    ++depth_;
  }
  void unlock() {
    if (--depth_ == 0) {
      owner_.store({}, std::memory_order_relaxed);
      mutex_.unlock();
    }
  }
  void lock_shared() { is_ours() ? lock() : mutex_.lock_shared(); }
  void unlock_shared() { is_ours() ? unlock() : mutex_.unlock_shared(); }

 private:
  bool is_ours() const { return owner_.load(std::memory_order_relaxed) == std::this_thread::get_id(); }

  std::shared_mutex mutex_;
  std::atomic<std::thread::id> owner_;
  std::uint32_t depth_ = 0;
};

}  // namespace hexane::hex
