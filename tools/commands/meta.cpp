#include <sstream>

#include "analysis/meta/meta_programs.hpp"
#include "tools/cli/session.hpp"
#include "tools/printers/statistics.hpp"

namespace hexane::tools {

void declare_options(MetaArguments& meta, OptionTable& options) {
  using enum MetaArguments::Kind;
  options.summary = "Prints a meta-program that any disjunctive solver can run.";
  options.example = "hexane meta --inline examples/no-colouring.lp";
  options
      .flag("--consistency", "Shows noAS, or else the answer sets as true/1",
            [&] { meta.kind = kConsistency; })
      .excluded = {"--domain", "--input"};
  options.flag("--reasons", "Shows the inconsistency reasons as rp/1 and rm/1", [&] { meta.kind = kReasons; })
      .excluded = {"--consistency"};
  options.flag("--inline", "The program, with its query atoms compiled away", [&] { meta.kind = kInline; })
      .excluded = {"--consistency", "--reasons", "--domain", "--input"};
}

ExitStatus run_command(const MetaArguments& arguments, Session& session) {
  if (!arguments.kind || session.arguments.is_json) {
    throw grounder::InputError({}, arguments.kind
                                       ? "'meta' prints a program; it has no JSON form"
                                       : "'meta' needs one of --consistency, --reasons and --inline");
  }
  const grounder::ast::Program& program = session.read_program(false);
  if (std::ranges::any_of(program.statements,
                          [](const auto& one) { return one.step != grounder::ast::kLastStep; })) {
    throw grounder::InputError({},
                               "a meta-program has no steps; give it the output of 'hexane ground --text'");
  }
  // Half a program would run, and give wrong answers.
  std::ostringstream text;
  if (arguments.kind == MetaArguments::Kind::kConsistency) {
    analysis::write_consistency_program(program, session.control.environment(), text);
  } else if (arguments.kind == MetaArguments::Kind::kInline) {
    analysis::write_inlined_program(program, session.control.lowering().subprograms(),
                                    session.control.environment(), text);
  } else if (!analysis::write_reasons_program(program, session.domain, session.control.environment(), text)) {
    session.messages
        << "hexane: note: external atoms are guessed in this meta-program, so it may miss reasons\n";
  }
  session.set_last_words(nullptr);
  session.out << text.view();
  if (session.arguments.has_statistics) {
    print_statistics(
        {.grounding_seconds = session.clock.seconds(), .sources = session.control.sources().statistics()},
        session.messages);
  }
  return kSuccess;
}

}  // namespace hexane::tools
