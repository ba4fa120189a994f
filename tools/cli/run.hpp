#pragma once

#include <istream>
#include <ostream>
#include <string>
#include <vector>

namespace hexane::tools {

struct Application;

/// Which of the streams a person is watching.
struct Terminal {
  bool has_output = false;
  bool has_messages = false;
  /// Whether the output may have colours.
  bool has_colour = false;
  /// Whether `run` may end the process, rather than wait for work that is slow to stop.
  bool may_exit = false;
  /// Whether the input stream is the process's own, so that a limit can end the wait for it.
  bool has_standard_input = false;
};

/// The whole program, for the words after its name. Returns the exit status.
int run(std::vector<std::string> words, std::istream& in, std::ostream& out, std::ostream& messages,
        Terminal terminal = {}, const Application* application = nullptr);

/// The same on the standard streams of a process that does nothing else, and was called by this name.
int run_as_process(const std::string& name, std::vector<std::string> words);

}  // namespace hexane::tools
