#include "tools/cli/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <mutex>
#include <new>
#include <set>
#include <utility>
#include <variant>

#include "hex/proofs/proof_file.hpp"
#include "hex/search/verification.hpp"
#include "solver/support/interrupt.hpp"
#include "tools/cli/clingo_words.hpp"
#include "tools/cli/file_buffer.hpp"
#include "tools/cli/session.hpp"
#include "tools/cli/standard_input.hpp"
#include "tools/cli/supervisor.hpp"
#include "tools/printers/profile_printer.hpp"

namespace hexane::tools {

namespace {

void report(Session& session, std::string_view severity, const std::string& message) {
  const grounder::Location rule = session.context.current_rule;
  if (session.context.files.is_concealed(rule)) {
    session.messages << session.context.files.format({}, severity,
                                                     message + " while grounding the reference");
    return;
  }
  session.messages << session.context.files.format(
      rule, severity, rule.is_known() ? message + " while grounding this rule" : message);
  for (const auto& [location, source, predicates] : session.control.lowering().invention_cycles()) {
    if (rule.is_known()) {
      session.messages << session.context.files.format(
          location, "note",
          fmt::format(
              "'&{}' invents values on a cycle through {}, and no property or domain predicate bounds them",
              source, fmt::join(predicates, ", ")));
    }
  }
}

ExitStatus report_stop(Session& session, const Supervisor& supervisor, ExitStatus status) {
  if (supervisor.cause() == Supervisor::Cause::kMemoryLimit) {
    report(session, "error",
           fmt::format("the memory limit of {} MB was reached", supervisor.memory_limit_megabytes()));
    return kOutOfMemory;
  }
  report(session, "note",
         supervisor.cause() == Supervisor::Cause::kSignal ? "interrupted" : "the time limit was reached");
  return status;
}

/// Some steps, such as sorting or freeing gigabytes, cannot be interrupted.
void exit_without_command(Session& session, const Supervisor& supervisor) {
  const std::scoped_lock lock(session.last_words_mutex);
  if (session.terminal.may_exit && session.last_words && !session.arguments.has_profile) {
    try {
      session.last_words();
      session.out.flush();
    } catch (const FileBuffer::WriteError&) {
      std::_Exit(kFailedOutput);
    }
    const ExitStatus status = report_stop(session, supervisor, session.status_of_last_words);
    std::_Exit(status);
  }
}

ExitStatus run_command_alone(Session& session) {
  try {
    const ExitStatus status = std::visit(
        [&](const auto& arguments) { return run_command(arguments, session); }, session.arguments.command);
    session.set_last_words(nullptr);
    return status;
  } catch (...) {
    session.set_last_words(nullptr);
    throw;
  }
}

ExitStatus run_supervised(Session& session, const Supervisor& supervisor) {
  try {
    const ExitStatus status = run_command_alone(session);
    if (supervisor.token().stop_requested()) {
      session.control.sources().warn_about_missing_promises();
    }
    // An incomplete merge has these statuses too.
    return (status == kInterrupted || status == kSatisfiableAndInterrupted || status == kDifferent) &&
                   supervisor.token().stop_requested()
               ? report_stop(session, supervisor, status)
               : status;
  } catch (const solver::Interrupted&) {
    session.control.sources().warn_about_missing_promises();
    return report_stop(session, supervisor, kInterrupted);
  } catch (const hex::ProofWriteError& error) {
    session.messages << session.context.files.format(error);
    return kFailedOutput;
  } catch (const grounder::InputError& error) {
    session.messages << session.context.files.format(error);
    return kBadInput;
  } catch (const hex::VerificationError& error) {
    session.messages
        << "hexane: error: " << error.what()
        << "\nThis is a fault in hexane, or a source has broken a promise; see --check-sources.\n";
    return kFailedVerification;
  } catch (const std::bad_alloc&) {
    report(session, "error", "out of memory");
    return kOutOfMemory;
  }
}

bool names_standard_input(const Arguments& arguments) {
  return std::ranges::count(arguments.files, "-") + std::ranges::count(arguments.input_files, "-") > 0;
}

int run_arguments(Arguments arguments, std::istream& in, std::ostream& out, std::ostream& messages,
                  Terminal terminal, const Application* application) {
  if (application != nullptr && !std::holds_alternative<SolveArguments>(arguments.command)) {
    throw grounder::InputError(
        {}, "an application always solves; to print its ground program, use Control.register_backend");
  }
  if (arguments.files.empty() && application == nullptr) {
    arguments.files.emplace_back("-");
  }
  if (!arguments.ignored.empty() && arguments.warnings.has(grounder::Warning::kOther)) {
    std::set<std::string_view> solvers;
    std::ranges::for_each(arguments.ignored,
                          [&](const std::string& name) { solvers.insert(owner_of_option(name)); });
    messages << fmt::format("hexane: note: ignoring {}, which only tune{} {}\n",
                            fmt::join(arguments.ignored, ", "), arguments.ignored.size() == 1 ? "s" : "",
                            fmt::join(solvers, " and "));
  }
  if (const auto* trace = std::get_if<TraceArguments>(&arguments.command);
      trace != nullptr && trace->is_interactive) {
    if (names_standard_input(arguments) || arguments.is_json) {
      throw grounder::InputError({},
                                 "--interactive reads the decisions from standard input and answers in text, "
                                 "so it needs the program in a file, and no --json");
    }
    // The progress line would overwrite the prompt.
    terminal.has_messages = false;
  }
  Supervisor supervisor(arguments.time_limit_seconds, arguments.memory_limit_megabytes);
  // Before the session starts, whose progress line would overwrite what is typed.
  std::string standard_input;
  if (names_standard_input(arguments) && application == nullptr &&
      !std::holds_alternative<MergeArguments>(arguments.command)) {
    supervisor.run(
        [&] {
          standard_input =
              terminal.has_standard_input ? read_standard_input(supervisor.token()) : grounder::read_all(in);
        },
        [] {});
  }
  Session session(arguments, std::move(standard_input), out, messages, terminal, supervisor.token());
  session.keyboard = &in;
  session.application = application;
  session.clock = supervisor.clock();
  session.is_out_of_time = [&] { return supervisor.cause() == Supervisor::Cause::kTimeLimit; };
  ExitStatus status = kSuccess;
  supervisor.run([&] { status = run_supervised(session, supervisor); },
                 [&] { exit_without_command(session, supervisor); });
  supervisor.release_signals();
  session.out.flush();
  if (arguments.has_profile) {
    session.profile.switch_to({});
    print_profile(session.profile, session.context.files, session.messages);
  }
  return status;
}

}  // namespace

int run(std::vector<std::string> words, std::istream& in, std::ostream& out, std::ostream& messages,
        Terminal terminal, const Application* application) {
  try {
    std::optional<Arguments> arguments = parse_arguments(std::move(words), out);
    const int status =
        arguments ? run_arguments(std::move(*arguments), in, out, messages, terminal, application) : kSuccess;
    if (!out.flush()) {
      throw FileBuffer::WriteError(EIO);
    }
    return status;
  } catch (const FileBuffer::WriteError& error) {
    // A closed pipe only means that the reader has seen enough.
    if (error.code() == std::errc::broken_pipe) {
      return kInterrupted;
    }
    messages << "hexane: error: " << error.what() << '\n';
    return kFailedOutput;
  } catch (const std::bad_alloc&) {
    messages << "hexane: error: out of memory\n";
    return kOutOfMemory;
  } catch (const std::runtime_error& error) {
    messages << "hexane: error: " << error.what() << '\n';
    return kBadInput;
  }
}

}  // namespace hexane::tools
