#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tools/cli/file_buffer.hpp"
#include "tools/cli/run.hpp"

namespace hexane::tools {
namespace {

std::string_view environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

int run_as_process(const std::string& name, std::vector<std::string> words) {
  std::ios::sync_with_stdio(false);
  const bool is_capable = environment_variable("TERM") != "dumb";
  Terminal terminal{.has_output = isatty(STDOUT_FILENO) != 0,
                    .has_messages = isatty(STDERR_FILENO) != 0 && is_capable,
                    .may_exit = true,
                    .has_standard_input = true};
  terminal.has_colour = terminal.has_output && is_capable && environment_variable("NO_COLOR").empty();

  // Results get a descriptor of their own, so that nothing that a plugin prints can end up among them.
  FileBuffer results(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  dup2(STDERR_FILENO, STDOUT_FILENO);
  std::ostream out(&results);
  out.exceptions(std::ios::badbit);
  // Under the names clingo and clasp, the default command is the right one.
  if (std::filesystem::path(name).filename() == "gringo") {
    words.insert(words.begin(), "ground");
  }
  if (std::filesystem::path(name).filename() == "clingo") {
    words.insert(std::ranges::find(words, "--"), "--allow-scripts");
  }
  return run(std::move(words), std::cin, out, std::cerr, terminal);
}

}  // namespace hexane::tools
