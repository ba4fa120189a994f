#pragma once

#include <compare>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hexane::grounder {

/// A byte in a source file.
struct alignas(8) Location {
  static constexpr std::uint32_t kNoFile = ~0U;

  std::uint32_t file = kNoFile;
  std::uint32_t offset = 0;

  bool is_known() const { return file != kNoFile; }
  friend auto operator<=>(const Location&, const Location&) = default;
};

/// The bytes of a file from `begin` up to, but not including, `end`.
struct Extent {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  friend bool operator==(const Extent&, const Extent&) = default;
};

/// A mistake in what the user gave us.
class InputError : public std::runtime_error {
 public:
  InputError(Location location, const std::string& message)
      : std::runtime_error(message), location_(location) {}
  Location location() const { return location_; }
  /// Further mistakes that were found in the same run.
  const std::vector<std::pair<Location, std::string>>& others() const { return others_; }

 private:
  friend class ErrorList;

  Location location_;
  std::vector<std::pair<Location, std::string>> others_;
};

/// An integer that does not fit. In a grounding for all inputs at once, it may belong to no real input.
class Overflow : public InputError {
 public:
  using InputError::InputError;
};

/// Collects mistakes, so that one run can report several.
class ErrorList {
 public:
  /// Runs `work`, and notes its mistakes. Throws them all once there are too many to read.
  template <typename Work>
  void attempt(const Work& work) {
    try {
      work();
    } catch (const InputError& error) {
      add(error);
    }
  }

  void add(const InputError& error);
  void throw_if_any() const;

 private:
  std::vector<std::pair<Location, std::string>> errors_;
};

/// Takes the place of every message about a concealed file.
inline constexpr std::string_view kConcealedMistake =
    "the reference has a mistake, or does not fit an input; without --hide-reference, this message says more";

/// The texts that were read, kept for messages.
class SourceFiles {
 public:
  /// Decodes `bytes` (see `decode`) and returns the file's number.
  std::uint32_t add(std::string name, std::string bytes);

  /// Where a line of a printed tree has stood in the user's file.
  struct Origin {
    std::uint32_t line = 1;
    std::uint32_t column = 1;
  };
  /// From now on, messages cite each line of the file at its origin.
  void set_origins(std::uint32_t file, std::vector<Origin> origins) {
    files_[file].origins = std::move(origins);
  }
  bool is_printed_tree(std::uint32_t file) const { return !files_[file].origins.empty(); }

  /// The same for a table, whose facts are lines.
  std::uint32_t add_table(std::string name, std::string bytes);
  /// Forgets the latest file. No location in it may be used afterwards.
  void remove_last();

  /// From now on, no message quotes the file, or says what is wrong in it.
  void conceal(std::uint32_t file);
  bool is_concealed(Location location) const {
    return location.is_known() && files_[location.file].is_concealed;
  }
  /// From now on, adding the file at this path is a mistake. An empty list ends that.
  void withhold(std::vector<std::filesystem::path> paths) { withheld_ = std::move(paths); }

  bool is_table(std::uint32_t file) const { return files_[file].is_table; }
  std::uint32_t count() const { return static_cast<std::uint32_t>(files_.size()); }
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
  /// The same for each of its mistakes.
  std::string format(const InputError& error) const;
  /// `file:line`, and the rest of that line. Unlike the other functions, another thread may call this.
  std::pair<std::string, std::string> peek(Location location) const;

 private:
  struct File {
    std::string name;
    std::string text;
    mutable std::vector<std::uint32_t> line_starts;  // filled on first use
    bool is_table = false;
    bool is_concealed = false;
    std::vector<Origin> origins;
  };

  /// Counted from 0, in the text as it is kept.
  std::uint32_t line_index(Location location) const;
  Origin origin_of(std::uint32_t file, std::uint32_t line_index) const;
  std::uint32_t store(std::string name, std::string text, bool is_table);

  std::deque<File> files_;
  std::vector<std::filesystem::path> withheld_;
  mutable std::mutex growth_;
};

}  // namespace hexane::grounder
