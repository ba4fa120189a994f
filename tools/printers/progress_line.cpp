#include "tools/printers/progress_line.hpp"

#include <fmt/format.h>

#include <chrono>
#include <string_view>
#include <utility>

#include "tools/printers/quoting.hpp"

namespace hexane::tools {
namespace {

constexpr double kQuietSeconds = 2;
constexpr std::chrono::milliseconds kRedrawInterval{250};
constexpr std::string_view kEraseLine = "\r\x1b[K";
/// A line that wraps could not be erased.
constexpr std::size_t kMaxWidth = 75;

}  // namespace

class ProgressLine::Channel final : public std::streambuf {
 public:
  Channel(ProgressLine& line, std::ostream& target) : line_(line), target_(target) {
    stream.exceptions(target.exceptions());
  }

  std::ostream stream{this};

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    const std::scoped_lock lock(line_.mutex_);
    line_.erase();
    line_.last_output_ = line_.clock_.seconds();
    line_.is_inside_line_ = size == 0 ? line_.is_inside_line_ : text[size - 1] != '\n';
    target_.write(text, size);
    if (!line_.is_inside_line_) {
      target_.flush();
    }
    return size;
  }

  int_type overflow(int_type character) override {
    const char text = traits_type::to_char_type(character);
    xsputn(&text, 1);
    return character;
  }

  int sync() override {
    const std::scoped_lock lock(line_.mutex_);
    return target_.flush() ? 0 : -1;
  }

  ProgressLine& line_;
  std::ostream& target_;
};

ProgressLine::ProgressLine(std::ostream& terminal, const grounder::Context& context)
    : terminal_(terminal),
      context_(context),
      painter_([this](const std::stop_token& stop) { keep_drawing(stop); }) {}

ProgressLine::~ProgressLine() {
  painter_ = {};
  erase();
}

std::ostream& ProgressLine::beside(std::ostream& stream) {
  return channels_.emplace_back(std::make_unique<Channel>(*this, stream))->stream;
}

void ProgressLine::set_activity(std::string activity) {
  const std::scoped_lock lock(mutex_);
  activity_ = std::move(activity);
}

void ProgressLine::erase() {
  if (std::exchange(is_visible_, false)) {
    terminal_ << kEraseLine << std::flush;
  }
}

void ProgressLine::keep_drawing(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (!never_notified_.wait_for(lock, stop, kRedrawInterval, [&] { return stop.stop_requested(); })) {
    if (is_inside_line_ || clock_.seconds() - last_output_ < kQuietSeconds) {
      continue;
    }
    std::string activity = activity_;
    if (const grounder::Location rule = context_.current_rule; rule.is_known()) {
      const auto [place, text] = context_.files.peek(rule);
      activity = fmt::format("grounding {}  {}", place.substr(place.rfind('/') + 1), text);
    }
    terminal_ << kEraseLine << printable(fmt::format("{:.0f} s: {}", clock_.seconds(), activity), kMaxWidth)
              << std::flush;
    is_visible_ = true;
  }
}

}  // namespace hexane::tools
