#pragma once

#include <charconv>
#include <cstdint>
#include <ostream>
#include <string_view>
#include <vector>

namespace hexane::solver {

/// Writes lines of words and numbers, several times faster than a stream does.
class LineWriter {
 public:
  explicit LineWriter(std::ostream& out) : out_(out) {}

  /// Text that the next word or number follows at once.
  void prefix(char character) {
    make_room();
    buffer_[size_++] = character;
  }
  void text(std::string_view rest) {
    while (!rest.empty()) {
      make_room();
      const std::size_t copied = rest.copy(&buffer_[size_], buffer_.size() - size_);
      size_ += copied;
      rest.remove_prefix(copied);
    }
  }
  void word(std::string_view letters) {
    text(letters);
    prefix(' ');
  }
  void number(std::int64_t value) {
    make_room();
    char* const end = std::to_chars(&buffer_[size_], &buffer_[size_ + kLongestNumber], value).ptr;
    *end = ' ';
    size_ = static_cast<std::size_t>(end - buffer_.data()) + 1;
  }
  /// Requires a word or number in the line.
  void end_line() { buffer_[size_ - 1] = '\n'; }
  /// Requires that the last line has ended.
  void flush() {
    out_.write(buffer_.data(), static_cast<std::streamsize>(size_));
    size_ = 0;
  }

 private:
  static constexpr std::size_t kLongestNumber = 20;

  void make_room() {
    if (size_ + kLongestNumber >= buffer_.size()) {
      flush();
    }
  }

  std::ostream& out_;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{1} << 16U);
  std::size_t size_ = 0;
};

}  // namespace hexane::solver
