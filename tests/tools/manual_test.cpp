// Runs the commands in the `console` blocks of the manual, and compares what they print.

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <span>
#include <sstream>

#include "tests/support/command_line.hpp"

namespace hexane::tests::manual {

using Lines = std::vector<std::string>;

Lines lines_of(std::istream&& stream) {
  Lines lines;
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(line);
  }
  return lines;
}

/// A line `...` stands for any number of lines.
bool matches(std::span<const std::string> pattern, std::span<const std::string> lines) {
  if (pattern.empty()) {
    return lines.empty();
  }
  if (pattern[0] == "...") {
    return matches(pattern.subspan(1), lines) || (!lines.empty() && matches(pattern, lines.subspan(1)));
  }
  return !lines.empty() && pattern[0] == lines[0] && matches(pattern.subspan(1), lines.subspan(1));
}

TEST(Manual, ShowsWhatTheCommandsPrint) {
  std::vector<std::filesystem::path> pages(std::filesystem::directory_iterator("docs"), {});
  pages.emplace_back("README.md");
  int commands = 0;
  for (const auto& page : pages) {
    const Lines lines = lines_of(std::ifstream(page));
    for (auto line = lines.begin(); (line = std::find(line, lines.end(), "```console")) != lines.end();
         ++commands) {
      const std::string& command = *++line;
#ifndef HEXANE_HAS_PLUGINS
      if (contains(command, "--plugin") || contains(command, "python")) {
        continue;
      }
#endif
      // `tools/run` only builds the program first.
      std::string line_of_shell =
          command.starts_with("$ tools/run") ? "hexane" + command.substr(11) : command.substr(2);
      if (command.starts_with("$ python3")) {
        line_of_shell.replace(0, 7, "PYTHONPATH='" HEXANE_PROGRAM_FOLDER "/python' hexane_test_python");
      }
      const CommandResult result = run_shell(line_of_shell);
      EXPECT_TRUE(
          matches({line + 1, std::find(line, lines.end(), "```")}, lines_of(std::istringstream(result.out))))
          << page << ": " << command << "\n"
          << result.out;
    }
  }
  EXPECT_GT(commands, 5);
}

}  // namespace hexane::tests::manual
