#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <ostream>
#include <stop_token>
#include <streambuf>
#include <string>
#include <thread>
#include <vector>

#include "grounder/context.hpp"
#include "solver/support/stopwatch.hpp"

namespace hexane::tools {

/// A line on the terminal that says what a run is doing, once it has been silent for two seconds.
class ProgressLine {
 public:
  /// While `context` has a current rule, the line names that.
  ProgressLine(std::ostream& terminal, const grounder::Context& context);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void set_activity(std::string activity);
  /// A stream that writes to `stream`, which is on the same terminal, and keeps the line out of the way.
  std::ostream& beside(std::ostream& stream);

 private:
  class Channel;

  void keep_drawing(const std::stop_token& stop);
  void erase();

  std::ostream& terminal_;
  const grounder::Context& context_;
  std::vector<std::unique_ptr<Channel>> channels_;
  solver::Stopwatch clock_;
  std::mutex mutex_;
  std::condition_variable_any never_notified_;
  std::string activity_ = "reading";
  double last_output_ = 0;
  bool is_inside_line_ = false;
  bool is_visible_ = false;
  std::jthread painter_;
};

}  // namespace hexane::tools
