#include "tools/printers/progress_line.hpp"

#include <fmt/format.h>

#include <utility>

namespace hexane::tools {

namespace {

constexpr double kQuietSeconds = 2;
constexpr std::chrono::milliseconds kRedrawInterval{250};
constexpr std::string_view kEraseLine = "\r\x1b[K";

}  // namespace

ProgressLine::ProgressLine(std::ostream& terminal, bool is_enabled, std::string activity)
    : terminal_(terminal), activity_(std::move(activity)) {
  if (is_enabled) {
    painter_ = std::jthread([this](const std::stop_token& stop) { keep_drawing(stop); });
  }
}

ProgressLine::~ProgressLine() {
  painter_ = {};
  hide();
}

void ProgressLine::set_activity(std::string activity) {
  const std::scoped_lock lock(mutex_);
  activity_ = std::move(activity);
}

std::unique_lock<std::mutex> ProgressLine::hide() {
  std::unique_lock lock(mutex_);
  if (std::exchange(is_visible_, false)) {
    terminal_ << kEraseLine << std::flush;
  }
  return lock;
}

void ProgressLine::keep_drawing(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (!never_notified_.wait_for(lock, stop, kRedrawInterval, [&] { return stop.stop_requested(); })) {
    if (clock_.seconds() >= kQuietSeconds) {
      terminal_ << fmt::format("{}{:.0f} s: {}", kEraseLine, clock_.seconds(), activity_) << std::flush;
      is_visible_ = true;
    }
  }
}

}  // namespace hexane::tools
