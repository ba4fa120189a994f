#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <istream>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace hexane::checker {

/// A file is not what it should be.
class Unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The proof can be read, but does not prove its claim.
class Rejected : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Reads the words of a file, and holds just one line at a time.
class Reader {
 public:
  static constexpr std::int64_t kLargest = std::numeric_limits<std::int64_t>::max();

  Reader(std::istream& in, std::string name) : in_(in), name_(std::move(name)) {}

  /// Goes to the next line that has a word, and says whether there is one.
  bool next_line() {
    while (read_line()) {
      skip_blanks();
      if (!rest_.empty()) return true;
    }
    return false;
  }

  bool is_at_line_end() const { return rest_.empty(); }
  /// Whether the file ends in this line, without a line break.
  bool is_line_cut() const { return in_.eof(); }
  /// Whether a word comes next that is no number and no literal.
  bool is_at_keyword() const { return !rest_.empty() && rest_[0] >= 'a' && rest_[0] < 'x'; }

  /// Each takes the text if it comes next, and says whether it did.
  bool accept(std::string_view word) {
    if (!rest_.starts_with(word) || (rest_.size() > word.size() && !is_blank(rest_[word.size()])))
      return false;
    rest_.remove_prefix(word.size());
    skip_blanks();
    return true;
  }

  bool accept_prefix(char prefix) {
    const bool is_next = rest_.starts_with(prefix);
    rest_.remove_prefix(is_next ? 1 : 0);
    return is_next;
  }

  void expect(std::string_view word) {
    if (!accept(word)) lack("'" + std::string(word) + "'");
  }

  void expect_line_end() const {
    if (!rest_.empty()) lack("the end of the line");
  }

  std::int64_t number(std::string_view what, std::int64_t least = -kLargest - 1,
                      std::int64_t most = kLargest) {
    std::int64_t value = 0;
    const char* const last = std::to_address(rest_.end());
    const auto [end, error] = std::from_chars(std::to_address(rest_.begin()), last, value);
    if (error != std::errc() || (end != last && !is_blank(*end)) || value < least || value > most) lack(what);
    number_end_ = static_cast<std::size_t>(end - line_.data());
    rest_ = {end, last};
    skip_blanks();
    return value;
  }

  void skip_line() {
    // Other readers take it for a line break, and so would see a statement that this one passes.
    if (rest_.substr(0, rest_.find_last_not_of(" \t\r") + 1).find('\r') != std::string_view::npos)
      refuse("this line has a carriage return in its middle");
    rest_ = {};
  }

  /// Passes so many bytes after the last number and its blank.
  void skip_text(std::size_t size) {
    for (size += number_end_ + 1; size > line_.size();) {
      size -= line_.size() + 1;
      if (!read_line()) refuse("the file ends inside a name");
    }
    rest_ = std::string_view(line_).substr(size);
    skip_blanks();
  }

  [[noreturn]] void refuse(const std::string& message) const { throw Unreadable(located(message)); }
  [[noreturn]] void reject(const std::string& message) const { throw Rejected(located(message)); }
  [[noreturn]] void lack(std::string_view what) const {
    constexpr std::size_t kLongestShown = 24;
    std::string found(rest_.substr(0, std::min(rest_.find(' '), kLongestShown)));
    std::ranges::replace_if(found, [](char character) { return character < ' ' || character > '~'; }, '?');
    refuse("expected " + std::string(what) + ", but found " +
           (rest_.empty() ? "the end of the line" : "'" + found + "'"));
  }

 private:
  static bool is_blank(char character) { return character == ' ' || character == '\t' || character == '\r'; }

  bool read_line() {
    rest_ = {};
    if (!std::getline(in_, line_)) {
      if (in_.bad()) refuse("this file cannot be read");
      return false;
    }
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    rest_ = line_;
    rest_.remove_prefix(++line_number_ == 1 && rest_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
    return true;
  }

  void skip_blanks() {
    while (!rest_.empty() && is_blank(rest_[0])) rest_.remove_prefix(1);
  }

  std::string located(const std::string& message) const {
    return name_ + ':' + std::to_string(std::max<std::uint64_t>(line_number_, 1)) + ": error: " + message;
  }

  std::istream& in_;
  std::string name_;
  std::uint64_t line_number_ = 0;
  std::string line_;
  std::string_view rest_;
  std::size_t number_end_ = 0;
};

}  // namespace hexane::checker
