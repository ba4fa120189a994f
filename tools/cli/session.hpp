#pragma once

#include <chrono>
#include <cstdint>
#include <ostream>
#include <string>

#include "grounder/syntax/parser.hpp"
#include "hex/sources/registry.hpp"
#include "tools/cli/arguments.hpp"

namespace hexane::tools {

/// The exit statuses. Those for results are clingo's.
enum ExitStatus : std::uint8_t {
  kSuccess = 0,
  kInterrupted = 1,
  kSatisfiable = 10,
  kSatisfiableAndInterrupted = 11,
  kUnsatisfiable = 20,
  kExhausted = 30,
  kOutOfMemory = 33,
  kBadInput = 65,
};

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// What a command works with.
struct Session {
  /// Parses the files and constants of the command line.
  void read_program(grounder::Parser& parser);
  solver::Options solver_options() const { return {.seed = arguments.seed, .stop = context.stop}; }

  const Arguments& arguments;
  std::string standard_input;
  std::ostream& out;
  std::ostream& messages;
  grounder::Context context;
  hex::SourceRegistry sources{context};
  Stopwatch clock;
};

ExitStatus run_command(const SolveArguments& arguments, Session& session);
ExitStatus run_command(const GroundArguments& arguments, Session& session);
ExitStatus run_command(const ExplainArguments& arguments, Session& session);

}  // namespace hexane::tools
