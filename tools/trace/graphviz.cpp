#include "tools/trace/graphviz.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <memory>

#include "grounder/syntax/source_files.hpp"

namespace hexane::tools {

std::string run_graphviz(const std::string& dot, const std::string& output_format) {
  // Files, because two pipes could block each other.
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> in(std::tmpfile(), close);
  const std::unique_ptr<std::FILE, decltype(close)> out(std::tmpfile(), close);
  if (!in || !out || std::fwrite(dot.data(), 1, dot.size(), in.get()) != dot.size() ||
      std::fseek(in.get(), 0, SEEK_SET) != 0) {
    throw grounder::InputError({}, "cannot write a temporary file for Graphviz");
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(in.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out.get()), STDOUT_FILENO);
  std::string program = "dot";
  std::string format = "-T" + output_format;
  const std::array<char*, 3> words{program.data(), format.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw grounder::InputError(
        {},
        "--svg, --tikz and --html need the program 'dot'. Install Graphviz ('apt-get install "
        "graphviz'); for a trace, --dot needs none");
  }
  if (int status = 0; waitpid(child, &status, 0) != child || status != 0) {
    throw grounder::InputError(
        {}, "Graphviz could not draw a graph; for a trace, --dot writes what it was given");
  }
  std::string output;
  std::array<char, BUFSIZ> block{};
  std::fseek(out.get(), 0, SEEK_SET);
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), out.get())) {
    output.append(block.data(), size);
  }
  return output;
}

}  // namespace hexane::tools
