#pragma once

#include <condition_variable>
#include <mutex>
#include <ostream>
#include <string>
#include <thread>

#include "solver/support/stopwatch.hpp"

namespace hexane::tools {

/// A line on the terminal that says what a long run is doing. It appears after two seconds.
class ProgressLine {
 public:
  /// Does nothing unless `is_enabled`.
  ProgressLine(std::ostream& terminal, bool is_enabled, std::string activity);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void set_activity(std::string activity);
  /// Erases the line, and keeps it away until the lock is released.
  std::unique_lock<std::mutex> hide();

 private:
  void keep_drawing(const std::stop_token& stop);

  std::ostream& terminal_;
  solver::Stopwatch clock_;
  std::mutex mutex_;
  std::condition_variable_any never_notified_;
  std::string activity_;
  bool is_visible_ = false;
  std::jthread painter_;
};

}  // namespace hexane::tools
