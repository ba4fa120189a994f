#include "grounder/ground.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include "grounder/output/aspif_writer.hpp"
#include "grounder/output/clasp_limits.hpp"
#include "grounder/output/text_writer.hpp"
#include "tools/cli/session.hpp"
#include "tools/printers/statistics.hpp"
#include "tools/printers/units_printer.hpp"

namespace hexane::tools {

using Format = GroundOutput::Format;

OptionTable::Option& declare_output_options(GroundOutput& output, std::function<void()> on_choice,
                                            OptionTable& options) {
  options.flag("--reify-sccs", "With --output=reify, also print the atoms on positive loops",
               [&] { output.reify.lists_loops = true; });
  options.flag("--reify-steps", "With --output=reify, end each fact with the number of its step",
               [&] { output.reify.numbers_steps = true; });
  return options.value(
      "-o,--output", "FORMAT",
      "Print the ground program: intermediate, which is aspif, text, or reify, which is facts",
      [&output, on_choice = std::move(on_choice)](auto& text) {
        output.format = choose<Format>(
            "--output", text,
            {{"intermediate", Format::kAspif}, {"text", Format::kText}, {"reify", Format::kReified}});
        on_choice();
      });
}

void declare_options(GroundArguments& ground, OptionTable& options) {
  options.summary = "Prints the ground program, by default in aspif.";
  options.example = "hexane ground --text examples/colouring.lp";
  options.flag("-t,--text", "Print rules", [&] { ground.output.format = Format::kText; });
  declare_output_options(ground.output, [] {}, options);
  options
      .flag("--units", "Print the units of a HEX program, without grounding them",
            [&] { ground.lists_units = true; })
      .excluded = {"--text"};
  options
      .flag("--dot", "Print the units as a graph for Graphviz",
            [&] { ground.lists_units = ground.is_dot = true; })
      .excluded = {"--text"};
}

ExitStatus run_command(const GroundArguments& arguments, Session& session) {
  if (session.arguments.is_json) {
    throw grounder::InputError({}, "'ground' prints aspif, or rules with --text; it has no JSON form");
  }
  grounder::ast::Program& source = session.read_program(false);
  session.set_last_words(nullptr);  // it prints as it goes
  if (arguments.lists_units) {
    grounder::check_rules(source, session.context, session.control.sources());
    const hex::EvaluationGraph graph(source, hex::Splitting::kNonmonotonic, session.control.sources());
    (arguments.is_dot ? draw_units : print_units)(graph, session.context, session.out);
    return kSuccess;
  }

  Statistics statistics;
  const Format format = arguments.output.format;
  std::stringstream to_reify;
  grounder::AspifWriter aspif(format == Format::kReified ? to_reify : session.out);
  grounder::ClaspLimits limits;
  const auto weak = std::ranges::find_if(source.statements, &grounder::ast::Statement::is_weak);
  const grounder::Location first_cost =
      weak == source.statements.end() ? grounder::Location() : weak->location;
  grounder::GroundingOptions options{.needs_all_instances = true};
  if (format != Format::kText) {
    options.consumer = [&](const grounder::RuleList& rules) {
      statistics.rules += rules.size();
      limits.check_rules(rules);
      aspif.write_rules(rules);
    };
  }
  const grounder::GroundProgram program =
      grounder::ground(std::move(source), session.context, session.control.sources(), options);
  limits.warn(program, first_cost, session.context);
  if (format == Format::kText) {
    grounder::write_text(program, session.context.symbols, session.out);
  } else {
    aspif.finish(program, session.context.symbols);
  }
  if (format == Format::kReified) {
    grounder::write_reified(to_reify, arguments.output.reify, session.out);
  }

  if (session.arguments.has_statistics) {
    statistics.grounding_seconds = session.clock.seconds();
    statistics.atoms = program.atom_count - 1;
    statistics.rules += program.rules.size();
    statistics.sources = session.control.sources().statistics();
    print_statistics(statistics, session.messages);
  }
  return kSuccess;
}

}  // namespace hexane::tools
