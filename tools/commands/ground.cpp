#include "grounder/ground.hpp"

#include <utility>

#include "grounder/output/aspif_writer.hpp"
#include "grounder/output/text_writer.hpp"
#include "tools/cli/session.hpp"
#include "tools/printers/statistics.hpp"

namespace hexane::tools {

ExitStatus run_command(const GroundArguments& arguments, Session& session) {
  if (session.arguments.is_json) {
    throw grounder::InputError({}, "'ground' prints aspif, or rules with --text; it has no JSON form");
  }
  grounder::Parser parser(session.context);
  session.read_program(parser);

  Statistics statistics;
  grounder::AspifWriter aspif(session.out);
  grounder::GroundingOptions options;
  if (!arguments.is_text) {
    options.consumer = [&](const grounder::RuleList& rules) {
      statistics.rules += rules.size();
      aspif.write_rules(rules);
    };
  }
  const grounder::GroundProgram program =
      grounder::ground(std::move(parser.program()), session.context, session.sources, options);
  if (arguments.is_text) {
    grounder::write_text(program, session.context.symbols, session.out);
  } else {
    aspif.finish(program, session.context.symbols);
  }

  if (session.arguments.has_statistics) {
    statistics.grounding_seconds = session.clock.seconds();
    statistics.atoms = program.atom_count - 1;
    statistics.rules += program.rules.size();
    statistics.sources = session.sources.statistics();
    print_statistics(statistics, session.messages);
  }
  return kSuccess;
}

}  // namespace hexane::tools
