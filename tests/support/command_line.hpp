#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace hexane::tests {

struct CommandResult {
  int status = 0;
  std::string out;
  std::string messages;
};

/// Runs `hexane` in this process, with `words` after its name.
CommandResult run_hexane(std::vector<std::string> words, const std::string& standard_input = "");

/// Stops an endless run with a time limit. A busy machine may not get far enough to print `text`, so the
/// limit grows until it does, or up to 10 s.
CommandResult interrupt_hexane(std::vector<std::string> words, const std::string& standard_input,
                               std::string_view text);

/// Runs a line of shell with the built program on the path. The messages are part of `out`.
CommandResult run_shell(const std::string& command);

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// A new folder that is removed with this object.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }
  /// Makes the folders in `name` too. Returns the file's full path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace hexane::tests
