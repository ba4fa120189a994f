#pragma once

#include <compare>
#include <cstdint>
#include <deque>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace hexane::grounder {

/// A byte in a source file.
struct Location {
  static constexpr std::uint32_t kNoFile = ~0U;

  std::uint32_t file = kNoFile;
  std::uint32_t offset = 0;

  bool is_known() const { return file != kNoFile; }
  friend auto operator<=>(const Location&, const Location&) = default;
};

/// A mistake in what the user gave us.
class InputError : public std::runtime_error {
 public:
  InputError(Location location, const std::string& message)
      : std::runtime_error(message), location_(location) {}
  Location location() const { return location_; }

 private:
  Location location_;
};

/// The texts that were read, kept for messages.
class SourceFiles {
 public:
  /// Decodes `bytes` (see `decode`) and returns the file's number.
  std::uint32_t add(std::string name, std::string bytes);

  std::string_view text(std::uint32_t file) const { return files_[file].text; }
  const std::string& name(std::uint32_t file) const { return files_[file].name; }
  /// Counted from 1.
  std::uint32_t line(Location location) const;

  /// `file:line`
  std::string place(Location location) const {
    return name(location.file) + ":" + std::to_string(line(location));
  }

  /// `file:line:column: severity: message`, then the source line with a marker, and then any further
  /// lines of the message.
  std::string format(Location location, std::string_view severity, std::string_view message) const;

 private:
  struct File {
    std::string name;
    std::string text;
    mutable std::vector<std::uint32_t> line_starts;  // filled on first use
  };

  std::deque<File> files_;
};

}  // namespace hexane::grounder
