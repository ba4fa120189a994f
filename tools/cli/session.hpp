#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <ostream>
#include <stop_token>
#include <string>

#include "solver/support/stopwatch.hpp"
#include "tools/cli/arguments.hpp"
#include "tools/cli/run.hpp"
#include "tools/control/control.hpp"
#include "tools/printers/progress_line.hpp"

namespace hexane::tools {

/// The exit statuses. Those for results are clingo's.
enum ExitStatus : std::uint8_t {
  kSuccess = 0,
  kInterrupted = 1,
  kDifferent = 2,
  kSatisfiable = 10,
  kSatisfiableAndInterrupted = 11,
  kUnsatisfiable = 20,
  kExhausted = 30,
  kOutOfMemory = 33,
  kBadInput = 65,
  kFailedVerification = 70,
  kFailedOutput = 74,
};

/// What a command works with.
struct Session {
  Session(const Arguments& its_arguments, std::string its_input, std::ostream& results, std::ostream& errors,
          Terminal its_terminal, std::stop_token stop);

  /// Adds the plugins, constants and files of the command line to `control`, and runs the scripts.
  void read_files(const std::function<void()>& before_scripts = [] {});
  /// Returns the program of `control`, and gives its warnings.
  grounder::ast::Program& check_program();
  /// Both of these. A program that is solved in steps becomes that of its last step. Without `may_solve`,
  /// that is step `imax`.
  grounder::ast::Program& read_program(bool may_solve = true);
  /// Runs `change`, and sets what another thread may print in the command's place, if the command is slow to
  /// stop at a limit. That must be nothing once there is a result to lose.
  void set_last_words(std::function<void()> words, const std::function<void()>& change = [] {});
  /// For the progress line.
  void set_activity(std::string activity) const;

  const Arguments& arguments;
  std::string standard_input;
  /// For a command that reads answers while it runs.
  std::istream* keyboard = nullptr;
  const Application* application = nullptr;
  Terminal terminal;
  grounder::Profile profile;
  Control control;
  grounder::Context& context = control.context();
  /// Only on a terminal.
  std::unique_ptr<ProgressLine> progress;
  std::ostream& out;
  std::ostream& messages;
  std::mutex last_words_mutex;
  std::function<void()> last_words = [] {};
  ExitStatus status_of_last_words = kInterrupted;
  solver::Stopwatch clock;
  /// Whether it was the time limit that asked the command to stop.
  std::function<bool()> is_out_of_time = [] { return false; };
  /// Known once the program is read.
  analysis::DomainChoice domain;
  std::unique_ptr<Scripts> scripts;
};

ExitStatus run_command(const SolveArguments& arguments, Session& session);
ExitStatus run_command(const GroundArguments& arguments, Session& session);
ExitStatus run_command(const ExplainArguments& arguments, Session& session);
ExitStatus run_command(const CompareArguments& arguments, Session& session);
ExitStatus run_command(const MetaArguments& arguments, Session& session);
ExitStatus run_command(const TraceArguments& arguments, Session& session);
ExitStatus run_command(const MergeArguments& arguments, Session& session);

}  // namespace hexane::tools
