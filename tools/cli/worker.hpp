#pragma once

#include <pthread.h>

#include <chrono>
#include <functional>
#include <future>
#include <system_error>
#include <thread>
#include <utility>

namespace hexane::tools {

/// A thread whose stack has room for the deepest terms. `std::thread` cannot set that size.
class Worker {
 public:
  explicit Worker(std::function<void()> job) : job_(std::move(job)) {
    // Only the part that is used takes memory.
    constexpr std::size_t kStackSize = std::size_t{256} << 20U;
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

  bool ends_within(std::chrono::milliseconds time) {
    return result_.wait_for(time) == std::future_status::ready;
  }
  /// Waits for the job, and throws what it threw.
  void finish() { result_.get(); }

 private:
  static void* start(void* self) {
    static_cast<Worker*>(self)->job_();
    return nullptr;
  }

  std::packaged_task<void()> job_;
  std::future<void> result_ = job_.get_future();
  pthread_t thread_{};
};

}  // namespace hexane::tools
