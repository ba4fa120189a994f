#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "grounder/syntax/lexer.hpp"
#include "hex/proofs/proof_writer.hpp"
#include "tools/cli/arguments.hpp"

namespace hexane::tools {
namespace {

void declare_dlvhex_options(SolveArguments& solve, OptionTable& options) {
  options.value("--format", "clingo|dlv",
                "With dlv, print every (optimal) answer set as {a,b} <[cost:level]>", [&](auto& text) {
                  solve.format = choose<AnswerFormat>(
                      "--format", text, {{"clingo", AnswerFormat::kClingo}, {"dlv", AnswerFormat::kDlv}});
                });
  options.flag("--nofacts", "Hide the atoms that are written as facts", [&] { solve.hides_facts = true; });
  options.value("--filter", "NAME,...", "Show only these predicates",
                [&](auto& text) { std::ranges::copy(split(text), std::back_inserter(solve.filter)); });
  options.value("--csvoutput", "NAME", "Print the shown atoms NAME(Row,Cell...) as a table", [&](auto& text) {
    if (!grounder::is_identifier(text)) {
      throw grounder::InputError({}, fmt::format("--csvoutput: '{}' is not the name of a predicate", text));
    }
    solve.csv_predicate = text;
  });
  options.flag("--query-cautious",
               "Answer the program's query by what holds in every answer set (the default)",
               [&] { solve.query_mode = solver::Consequence::kCautious; });
  options
      .flag("--query-brave", "Answer it by what holds in some answer set",
            [&] { solve.query_mode = solver::Consequence::kBrave; })
      .excluded = {"--query-cautious"};
}

void declare_clingo_output_options(SolveArguments& solve, OptionTable& options) {
  options.value("--out-ifs", "TEXT", "Print this between atoms; \\n and \\t are a line end and a tab",
                [&](std::string text) {
                  boost::replace_all(text, "\\n", "\n");
                  boost::replace_all(text, "\\t", "\t");
                  solve.style.separator = std::move(text);
                });
  options.value(
      "--out-atomf", "FORMAT", "Print each atom in the place of %s or %0", [&](const std::string& text) {
        const std::size_t place = std::min(text.find("%s"), text.find("%0"));
        if (place == std::string::npos) {
          throw grounder::InputError({}, fmt::format("--out-atomf: '{}' has no %s for the atom", text));
        }
        solve.style.before_atom = text.substr(0, place);
        solve.style.after_atom = text.substr(place + 2);
      });
  options.flag("--text", "The same as 'hexane ground --text'", [&] {
    solve.only_grounds = true;
    solve.output.format = GroundOutput::Format::kText;
  });
  declare_output_options(solve.output, [&] { solve.only_grounds = true; }, options).excluded = {"--text"};
  options.value("--mode", "NAME", "With gringo, the same as 'hexane ground'; clingo and clasp solve",
                [&](auto& text) {
                  solve.only_grounds |=
                      choose<bool>("--mode", text, {{"clingo", false}, {"clasp", false}, {"gringo", true}});
                });
}

}  // namespace

void declare_quiet_options(Verbosity& verbosity, OptionTable& options) {
  options.optional_value(
      "-q,--quiet", "2", "=MODELS[,COSTS[,CALLS]]: print all (0), the last (1) or none (2)", [&](auto& text) {
        const Choices<Printing> levels{{"0", Printing::kAll}, {"1", Printing::kLast}, {"2", Printing::kNone}};
        const std::vector<std::string> parts = split(text);
        verbosity.models = choose("--quiet", parts[0], levels);
        verbosity.costs = parts.size() > 1 ? choose("--quiet", parts[1], levels) : verbosity.models;
        verbosity.calls = parts.size() > 2 ? choose("--quiet", parts[2], levels) : Printing::kNone;
        verbosity.is_chosen = true;
      });
  options.value("-V,--verbose", "N", "With 0, print only the answer sets and the result",
                [&](auto& text) { verbosity.is_verbose = to_integer<unsigned>("--verbose", text) > 0; });
}

void declare_options(SolveArguments& solve, OptionTable& options) {
  options.summary =
      "Prints the answer sets of ASP and HEX programs. A number among the files is the same as -n.";
  options.example = "hexane examples/colouring.lp 0";
  using Mode = hex::Task::OptimisationMode;
  hex::Task& task = solve.task;
  options.value("-n,--models", "N", "Stop after N answer sets; 0 means all",
                [&](auto& text) { task.limit = to_integer<std::uint64_t>("--models", text); });
  declare_quiet_options(solve, options);
  options.value("--opt-mode", "MODE[,BOUND...]", "opt, optN (all optimal), enum or ignore", [&](auto& text) {
    const std::vector<std::string> parts = split(text);
    task.optimisation = choose<Mode>("--opt-mode", parts[0],
                                     {{"opt", Mode::kOptimum},
                                      {"optN", Mode::kAllOptimal},
                                      {"enum", Mode::kEnumerate},
                                      {"ignore", Mode::kIgnore}});
    task.cost_bound.clear();
    for (const std::string& bound : std::span(parts).subspan(1)) {
      task.cost_bound.push_back(to_integer<solver::Weight>("--opt-mode", bound));
    }
  });
  options.value("--minimize-variable", "X[,N]", "Minimise the integer variable X, which is at most N",
                [&](auto& text) { task.minimised_variable = text; });
  options.flag("--costs", "With each answer set, print the weak constraints that it pays",
               [&] { solve.itemises_costs = true; });
  options.value("-e,--enum-mode", "MODE", "brave or cautious consequences, domRec, or auto for answer sets",
                [&](auto& text) {
                  using Kind = std::optional<solver::Consequence>;
                  task.consequences = choose<Kind>("--enum-mode", text,
                                                   {{"brave", solver::Consequence::kBrave},
                                                    {"cautious", solver::Consequence::kCautious},
                                                    {"domRec", Kind()},
                                                    {"auto", Kind()},
                                                    {"bt", Kind()},
                                                    {"record", Kind()}});
                  task.heuristics.lists_only_preferred = boost::iequals(text, "domRec");
                });
  options.optional_value(
      "--project", "auto", "=show|project|auto: print one answer set per projection onto #show or #project",
      [&](auto& text) {
        using Projection = hex::Task::Projection;
        const auto onto = choose<std::optional<Projection>>("--project", split(text)[0],
                                                            {{"auto", Projection::kAuto},
                                                             {"show", Projection::kShown},
                                                             {"project", Projection::kDeclared},
                                                             {"no", std::nullopt}});
        task.projects = onto.has_value();
        task.projection = onto.value_or(Projection::kAuto);
      });
  declare_search_options(solve, options);
  declare_clingo_output_options(solve, options);
  options.flag("--verify", "Check each answer set against the definition first",
               [&] { task.verifies = true; });
  options.value("--proof", "FILE", "If there is no answer set, or an optimum, write a proof for hexane-check",
                [&](auto& text) { solve.proof = parse_proof_path(text); });
  declare_dlvhex_options(solve, options);
}

std::filesystem::path parse_proof_path(const std::string& text) {
  // The process has moved its standard output to another descriptor.
  if (text == "/dev/stdout" || text == "/dev/fd/1") {
    return "-";
  }
  const std::filesystem::path path = text;
  const std::set<std::filesystem::path> programs{".lp", ".asp",   ".hex", ".dl", ".dlv",
                                                 ".ng", ".aspif", ".cnf", ".py"};
  if (std::error_code ignored; programs.contains(path.extension()) && exists(path, ignored)) {
    throw grounder::InputError({}, fmt::format("--proof would overwrite '{}', which is named like a program; "
                                               "write --proof=FILE with another name",
                                               text));
  }
  return path;
}

void finish_arguments(SolveArguments& solve, std::vector<std::string>& files) {
  hex::Task& task = solve.task;
  std::erase_if(files, [&](const std::string& word) {
    const bool is_count = is_digits(word);
    if (is_count) {
      task.limit = to_integer<std::uint64_t>("the number of answer sets", word);
    }
    return is_count;
  });

  if (solve.proof && solve.only_grounds) {
    throw grounder::InputError({}, "--proof cannot go with an option that prints the ground program");
  }
  if (solve.proof) {
    hex::refuse_unprovable(task);
  }
  if (task.heuristics.lists_only_preferred && task.projects) {
    throw grounder::InputError({}, "--enum-mode=domRec cannot go with --project");
  }

  if (task.heuristics.lists_only_preferred && task.part) {
    throw grounder::InputError({}, "--enum-mode=domRec cannot go with --part");
  }
  // `merge` needs the last estimate.
  if (task.part && task.consequences) {
    solve.models = std::min(solve.models, Printing::kLast);
  }
  // dlvhex lists all optimal answer sets and no others.
  using Mode = hex::Task::OptimisationMode;
  solve.format = solve.csv_predicate ? AnswerFormat::kDlv : solve.format;
  if (solve.itemises_costs && (task.consequences || solve.format == AnswerFormat::kDlv)) {
    throw grounder::InputError(
        {}, fmt::format("--costs cannot go with {}", task.consequences ? "brave or cautious consequences"
                                                                       : "--format=dlv or --csvoutput"));
  }
  if (solve.format == AnswerFormat::kDlv) {
    solve.task.limit = solve.task.limit.value_or(0);
    solve.task.optimisation =
        solve.task.optimisation == Mode::kOptimum ? Mode::kAllOptimal : solve.task.optimisation;
  }
}

}  // namespace hexane::tools
