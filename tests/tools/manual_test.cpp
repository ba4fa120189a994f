// Runs the commands in the `console` blocks of the manual, and compares what they print and their exit
// statuses.

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <regex>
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

/// The status that the manual's table of commands gives for a run of `command`, which has printed `out`.
int status_by_the_table(const std::string& command, const std::string& out) {
  const std::size_t pipe = command.rfind("| hexane");
  const std::string last = command.substr(pipe == std::string::npos ? 0 : pipe + 2);
  if (!last.starts_with("hexane") ||
      std::regex_search(last, std::regex("^hexane (explain|trace|ground|meta)"))) {
    return 0;
  }
  // Only the summary tells whether the search was finished.
  const std::string summary = contains(last, "-V0") ? run_shell(command + " -V1").out : out;
  std::smatch count;
  if (!std::regex_search(summary, count, std::regex("\nModels +: ([0-9]+)(\\+?)\n"))) {
    ADD_FAILURE() << command << "\nprints no summary, so its block must end with '$ echo $?' and the status";
    return -1;
  }
  if (count[1] == "0") {
    return count[2] == "+" ? 0 : 20;
  }
  return count[2] == "+" ? 10 : 30;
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
      const auto end = std::find(line, lines.end(), "```");
      const auto echo = std::find(line, end, "$ echo $?");
      EXPECT_EQ(result.status,
                echo == end ? status_by_the_table(line_of_shell, result.out) : std::stoi(echo[1]))
          << page << ": " << command;
      EXPECT_TRUE(matches({line + 1, echo}, lines_of(std::istringstream(result.out))))
          << page << ": " << command << "\n"
          << result.out;
    }
  }
  EXPECT_GT(commands, 5);
}

}  // namespace hexane::tests::manual
