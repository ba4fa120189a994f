#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>

#include "analysis/trace/folding.hpp"
#include "solver/support/interrupt.hpp"
#include "tools/cli/output_file.hpp"
#include "tools/cli/session.hpp"
#include "tools/trace/dialogue.hpp"
#include "tools/trace/drawing.hpp"
#include "tools/trace/graphviz.hpp"
#include "tools/trace/tikz.hpp"
#include "tools/trace/trace_printers.hpp"

namespace hexane::tools {
namespace {

using grounder::InputError;

/// A wait for a pipe or the keyboard does not notice a limit, so the process is free to end without the
/// command until the input is read, and throughout a dialogue.
void end_waiting(const analysis::TraceOptions& options, Session& session) {
  if (!options.guide) {
    session.set_last_words(nullptr);
  }
}

analysis::Trace make_trace(const analysis::TraceOptions& options, Session& session) {
  const Arguments& all = session.arguments;
  if (std::ranges::none_of(all.files, analysis::is_nogood_file)) {
    grounder::ast::Program& program = session.read_program();
    end_waiting(options, session);
    return analysis::trace_program(std::move(program), session.domain, options,
                                   session.control.environment());
  }
  if (all.files.size() > 1 || !all.input_files.empty() || !all.domain_patterns.empty()) {
    throw InputError({}, "a .cnf or .ng file is traced alone, without other files, --input or --domain");
  }
  grounder::SourceFiles& files = session.context.files;
  const std::uint32_t file = files.add(all.files[0], grounder::read_file(all.files[0]));
  end_waiting(options, session);
  const auto read = analysis::is_dimacs_file(all.files[0]) ? analysis::read_dimacs : analysis::read_nogoods;
  return analysis::trace_nogoods(read(files, file), options, session.control.environment());
}

void write_pictures(const analysis::Trace& trace, const TraceArguments& arguments, Session& session) {
  for (std::size_t index = 0; index < trace.conflicts.size() &&
                              (arguments.dot_folder || arguments.svg_folder || arguments.tikz_folder);
       ++index) {
    solver::throw_if_stopped(session.context.stop);
    const std::string dot = draw_conflict(trace, index);
    const std::string name = fmt::format("conflict-{}", index + 1);
    if (arguments.dot_folder) {
      write_file(*arguments.dot_folder / (name + ".dot"), dot);
    }
    if (arguments.svg_folder) {
      write_file(*arguments.svg_folder / (name + ".svg"), render_svg(dot));
    }
    if (arguments.tikz_folder) {
      write_file(*arguments.tikz_folder / (name + ".tex"), conflict_in_tikz(trace, index, Sheet::kSolution));
      write_file(*arguments.tikz_folder / (name + "-exam.tex"), conflict_in_tikz(trace, index, Sheet::kExam));
    }
  }
  if (arguments.page) {
    write_file(*arguments.page, trace_page(trace, session.context));
  }
}

}  // namespace

void declare_options(TraceArguments& trace, OptionTable& options) {
  options.summary =
      "Shows the search on a program, a DIMACS file (.cnf) or a list of nogoods (.ng), conflict by conflict.";
  options.example = "hexane trace examples/lesson/figure.ng --decide='a, d' --html=figure.html";
  options.value("--decide", "LITERALS", "Make these decisions first, as in 'a, not b'", [&](auto& text) {
    trace.options.decisions += (trace.options.decisions.empty() ? "" : ", ") + text;
  });
  options.value(
      "--conflicts", "K", "Stop after K conflicts; the default is 20, and 0 means never",
      [&](auto& text) { trace.options.conflict_limit = to_integer<std::uint64_t>("--conflicts", text); });
  options.flag("--full", "Show the variables for bodies and aggregates too", [&] { trace.is_full = true; });
  options.flag("--interactive", "Read each decision from standard input",
               [&] { trace.is_interactive = true; });
  options.value(
      "--learn", "SCHEME", "Resolve down to the first-uip (the default), the last-uip, or each decision",
      [&](auto& text) {
        using enum analysis::Trace::Scheme;
        trace.options.scheme = choose<analysis::Trace::Scheme>(
            "--learn", text, {{"first-uip", kFirstUip}, {"last-uip", kLastUip}, {"decision", kDecision}});
      });
  options.value("--tikz", "DIR", "Write each conflict's graph for LaTeX, and again with blanks for an exam",
                [&](auto& text) { trace.tikz_folder = text; });
  options.value("--dot", "DIR", "Write each conflict's graph for Graphviz",
                [&](auto& text) { trace.dot_folder = text; });
  options.value("--svg", "DIR", "Write each conflict's graph as a picture",
                [&](auto& text) { trace.svg_folder = text; });
  options.value("--html", "FILE", "Write a page that steps through the search",
                [&](auto& text) { trace.page = text; });
}

ExitStatus run_command(const TraceArguments& arguments, Session& session) {
  analysis::TraceOptions options = arguments.options;
  Dialogue dialogue(*session.keyboard, session.out, arguments.is_full, !session.terminal.has_output);
  if (arguments.is_interactive) {
    options.conflict_limit = 0;
    options.guide = [&](const analysis::Crossroads& crossroads) { return dialogue.choose(crossroads); };
  }
  analysis::Trace full;
  analysis::Trace folded;
  const bool has_pictures =
      arguments.dot_folder || arguments.svg_folder || arguments.tikz_folder || arguments.page;
  const bool folds = !arguments.is_full && (has_pictures || !session.arguments.is_json);
  analysis::Trace& trace = folds ? folded : full;
  try {
    full = make_trace(options, session);
    folded = folds ? analysis::fold_auxiliary_variables(full) : analysis::Trace();
    write_pictures(trace, arguments, session);
  } catch (const solver::Interrupted&) {
    trace.is_interrupted = true;
  }
  std::optional<Statistics> statistics;
  if (session.arguments.has_statistics) {
    statistics = {.solving_seconds = session.clock.seconds(),
                  .search = trace.search,
                  .sources = session.control.sources().statistics(),
                  .unit_evaluations = 1};
  }
  if (session.arguments.is_json) {
    print_trace_json(full, statistics, session.out);
  } else {
    arguments.is_interactive ? dialogue.finish(full) : print_trace(trace, session.out);
    if (statistics) {
      print_statistics(*statistics, session.out);
    }
  }
  return trace.is_interrupted ? kInterrupted : kSuccess;
}

}  // namespace hexane::tools
