#include "tools/cli/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>
#include <utility>

#include "solver/support/interrupt.hpp"
#include "tools/cli/session.hpp"
#include "tools/cli/supervisor.hpp"

namespace hexane::tools {

namespace {

void report(Session& session, std::string_view severity, const std::string& message) {
  const grounder::Location rule = session.context.current_rule;
  session.messages << session.context.files.format(
      rule, severity, rule.is_known() ? message + " while grounding this rule" : message);
  for (const auto& [location, source, predicates] : session.invention_cycles) {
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

ExitStatus run_supervised(Session& session, const Supervisor& supervisor) {
  try {
    const ExitStatus status = std::visit(
        [&](const auto& arguments) { return run_command(arguments, session); }, session.arguments.command);
    return status == kInterrupted || status == kSatisfiableAndInterrupted
               ? report_stop(session, supervisor, status)
               : status;
  } catch (const solver::Interrupted&) {
    return report_stop(session, supervisor, kInterrupted);
  } catch (const grounder::InputError& error) {
    session.messages << session.context.files.format(error.location(), "error", error.what());
    return kBadInput;
  } catch (const std::bad_alloc&) {
    report(session, "error", "out of memory");
    return kOutOfMemory;
  }
}

int run_arguments(Arguments arguments, std::istream& in, std::ostream& out, std::ostream& messages,
                  Terminal terminal) {
  if (arguments.files.empty()) {
    arguments.files.emplace_back("-");
  }
  // Before the supervisor starts, so that Ctrl-C ends a wait for the keyboard at once.
  std::string standard_input =
      std::ranges::count(arguments.files, "-") + std::ranges::count(arguments.input_files, "-") > 0
          ? grounder::read_all(in)
          : "";
  Supervisor supervisor(arguments.time_limit_seconds, arguments.memory_limit_megabytes);
  Session session{arguments, std::move(standard_input),
                  out,       messages,
                  terminal,  {.stop = supervisor.token(), .techniques = arguments.techniques}};
  ExitStatus status = kSuccess;
  supervisor.run([&] { status = run_supervised(session, supervisor); });
  if (!out.flush()) {
    throw grounder::InputError({}, "cannot write the output");
  }
  return status;
}

}  // namespace

int run(std::vector<std::string> words, std::istream& in, std::ostream& out, std::ostream& messages,
        Terminal terminal) {
  try {
    std::optional<Arguments> arguments = parse_arguments(std::move(words), out);
    return arguments ? run_arguments(std::move(*arguments), in, out, messages, terminal) : kSuccess;
  } catch (const std::bad_alloc&) {
    messages << "hexane: error: out of memory\n";
    return kOutOfMemory;
  } catch (const std::runtime_error& error) {
    messages << "hexane: error: " << error.what() << '\n';
    return kBadInput;
  }
}

}  // namespace hexane::tools
