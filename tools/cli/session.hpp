#pragma once

#include <cstdint>
#include <ostream>
#include <string>

#include <memory>
#include "analysis/queries/query_source.hpp"
#include "grounder/syntax/parser.hpp"
#include "hex/liberal_safety.hpp"
#include "solver/support/stopwatch.hpp"
#include "tools/cli/arguments.hpp"
#include "tools/cli/run.hpp"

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

/// What a command works with.
struct Session {
  /// Loads the plugins, and parses the files and constants of the command line.
  grounder::ast::Program read_program();

  const Arguments& arguments;
  std::string standard_input;
  std::ostream& out;
  std::ostream& messages;
  Terminal terminal;
  grounder::Context context;
  hex::SourceRegistry sources{context};
  analysis::Environment environment{
      context, sources, {.seed = arguments.seed, .stop = context.stop, .techniques = arguments.techniques}};
  solver::Stopwatch clock;
  /// Known once the program is read.
  analysis::DomainChoice domain;
  std::shared_ptr<analysis::Subprograms> subprograms;
  /// To name if a limit stops the grounding.
  std::vector<hex::InventionCycle> invention_cycles;
};

ExitStatus run_command(const SolveArguments& arguments, Session& session);
ExitStatus run_command(const GroundArguments& arguments, Session& session);
ExitStatus run_command(const ExplainArguments& arguments, Session& session);
ExitStatus run_command(const MetaArguments& arguments, Session& session);
ExitStatus run_command(const TraceArguments& arguments, Session& session);

}  // namespace hexane::tools
