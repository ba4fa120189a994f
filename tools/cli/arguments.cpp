#include "tools/cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <utility>

namespace hexane::tools {

using grounder::InputError;

namespace {

template <typename Integer>
Integer to_integer(std::string_view option, std::string_view text) {
  Integer value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) {
    throw InputError({}, fmt::format("{}: '{}' is not a whole number in the allowed range", option, text));
  }
  return value;
}

template <typename Value>
using Choices = std::vector<std::pair<std::string_view, Value>>;

template <typename Value>
Value choose(std::string_view option, std::string_view text, const Choices<Value>& choices) {
  std::vector<std::string_view> names;
  for (const auto& [name, value] : choices) {
    if (name == text) {
      return value;
    }
    names.push_back(name);
  }
  throw InputError({}, fmt::format("{}: '{}' is not one of {}", option, text, fmt::join(names, ", ")));
}

/// Never empty.
std::vector<std::string> split(const std::string& text) {
  return CLI::detail::split(text, ',');
}

/// Rewrites the spellings of clingo and dlvhex that CLI11 does not read.
void respell(std::string& word) {
  if (word.size() > 2 && word.starts_with("-q") && std::isdigit(static_cast<unsigned char>(word[2])) != 0) {
    word = "--quiet=" + word.substr(2);
  } else if (word.size() > 3 && word[0] == '-' && word[1] != '-' && word[2] == '=') {
    word.erase(2, 1);
  }
}

class ArgumentReader {
 public:
  explicit ArgumentReader(const std::string& command) {
    app_.name(command.empty() ? "hexane" : "hexane " + command);
    app_.set_version_flag("--version,-v", "hexane version " HEXANE_VERSION);
    app_.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    app_.add_option("FILE", arguments_.files, "Programs; standard input for - or none")->type_name("");
    if (command == "ground") {
      add_ground_options(arguments_.command.emplace<GroundArguments>());
    } else if (command == "explain") {
      add_explain_options(arguments_.command.emplace<ExplainArguments>());
    } else {
      add_solve_options(arguments_.command.emplace<SolveArguments>());
      add_dlvhex_options(std::get<SolveArguments>(arguments_.command));
    }
    add_source_options();
    add_common_options();
  }

  std::optional<Arguments> read(std::vector<std::string> words, std::ostream& out) && {
    std::ranges::for_each(words, respell);
    std::ranges::reverse(words);
    try {
      app_.parse(words);
    } catch (const CLI::Success& request) {
      app_.exit(request, out, out);
      return std::nullopt;
    } catch (const CLI::ParseError& error) {
      throw InputError({}, fmt::format("{}\nSee '{} --help'.", error.what(), app_.get_name()));
    }
    if (auto* solve = std::get_if<SolveArguments>(&arguments_.command)) {
      take_count(solve->task);
      apply_dlv_defaults(*solve);
    }
    return std::move(arguments_);
  }

 private:
  using Handler = std::function<void(const std::string&)>;

  CLI::Option* option(const std::string& names, const std::string& value, const std::string& help,
                      const Handler& handle) {
    return app_.add_option(names, help)->type_name(value)->each(handle);
  }
  /// A flag that may have a value after `=`; `implicit` is its value without one.
  void flag(const std::string& names, const std::string& implicit, const std::string& help,
            const Handler& handle) {
    app_.add_flag(names, help)->each([=](const std::string& text) {
      handle(text == "true" ? implicit : text);
    });
  }

  void add_common_options() {
    option("-c,--const", "NAME=TERM", "Replace a constant",
           [&](auto& text) { arguments_.constants.push_back(text); });
    option("-N,--maxint", "K", "Set #maxint",
           [&](auto& text) { arguments_.constants.push_back("#maxint=" + text); });
    option("--time-limit", "SECONDS", "Stop after this time; 0 means never", [&](auto& text) {
      double seconds = 0;
      if (!CLI::detail::lexical_cast(text, seconds) || !(seconds >= 0)) {
        throw InputError({}, fmt::format("--time-limit: '{}' is not a number of seconds", text));
      }
      arguments_.time_limit_seconds = seconds > 0 ? std::optional(seconds) : std::nullopt;
    });
    option("--memory-limit", "MB", "Stop above this; the default is 80% of the machine's memory",
           [&](auto& text) {
             arguments_.memory_limit_megabytes = to_integer<std::uint32_t>("--memory-limit", text);
           });
    option("--seed", "N", "Vary the order of decisions",
           [&](auto& text) { arguments_.seed = to_integer<std::uint32_t>("--seed", text); });
    option("--outf", "0|2", "Print text (0) or JSON (2)", [&](auto& text) {
      arguments_.is_json = choose<bool>("--outf", text, {{"0", false}, {"2", true}});
    });
    app_.add_flag("--json", arguments_.is_json, "The same as --outf=2");
    flag("-s,--stats", "1", "Print times and counts",
         [&](auto& text) { arguments_.has_statistics = text != "0"; });
    option("-W,--warn", "KIND", "Accepted for clingo's sake; there are no warnings", [](auto&) {});
  }

  void add_source_options() {
    option("--plugin,--python-plugin", "FILE.py|MODULE", "Load a Python plugin",
           [&](auto& text) { arguments_.plugins.plugins.push_back(text); });
    option("--pluginpath", "DIR", "Look for plugins here too",
           [&](auto& text) { arguments_.plugins.folders.push_back(text); });
    app_.add_flag("--check-sources", arguments_.source_options.checks_promises,
                  "Test the properties that sources declare");
    option("--no-learning", "KIND,...",
           "Switch off io, monotonicity, linearity, functionality, user or partial", [&](auto& text) {
             hex::Learning& learning = arguments_.source_options.learning;
             for (const std::string& kind : split(text)) {
               *choose<bool*>("--no-learning", kind,
                              {{"io", &learning.input_output},
                               {"monotonicity", &learning.monotonicity},
                               {"linearity", &learning.linearity},
                               {"functionality", &learning.functionality},
                               {"user", &learning.source_nogoods},
                               {"partial", &learning.partial_evaluation}}) = false;
             }
           });
  }

  void add_dlvhex_options(SolveArguments& solve) {
    option("--format", "clingo|dlv", "With dlv, print every (optimal) answer set as {a,b} <[cost:level]>",
           [&](auto& text) {
             solve.is_dlv_format = choose<bool>("--format", text, {{"clingo", false}, {"dlv", true}});
           });
    app_.add_flag("--nofacts", solve.hides_facts, "Hide the atoms that are written as facts");
    option("--filter", "NAME,...", "Show only these predicates",
           [&](auto& text) { std::ranges::copy(split(text), std::back_inserter(solve.filter)); });
  }

  void add_solve_options(SolveArguments& solve) {
    using Mode = hex::Task::OptimisationMode;
    using enum solver::OptimisationStrategy;
    hex::Task& task = solve.task;
    app_.description(
        "Prints the answer sets of ASP and HEX programs. A number among the files is the same as -n.");
    app_.footer(
        "Example: hexane examples/colouring.lp 0\n\n"
        "Other commands, each with its own --help:\n"
        "  hexane explain FILE...   why a program has no answer set\n"
        "  hexane ground FILE...    the ground program");
    option("-n,--models", "N", "Stop after N answer sets; 0 means all",
           [&](auto& text) { task.limit = to_integer<std::uint64_t>("--models", text); });
    flag("-q,--quiet", "2", "=MODELS[,COSTS]: print all (0), the last (1) or none (2)", [&](auto& text) {
      const Choices<Printing> levels{{"0", Printing::kAll}, {"1", Printing::kLast}, {"2", Printing::kNone}};
      const std::vector<std::string> parts = split(text);
      solve.models = choose("--quiet", parts[0], levels);
      solve.costs = parts.size() > 1 ? choose("--quiet", parts[1], levels) : solve.models;
    });
    option("-V,--verbose", "N", "With 0, print only the answer sets and the result",
           [&](auto& text) { solve.is_verbose = to_integer<unsigned>("--verbose", text) > 0; });
    option("--opt-mode", "MODE[,BOUND...]", "opt, optN (all optimal), enum or ignore", [&](auto& text) {
      const std::vector<std::string> parts = split(text);
      task.optimisation = choose<Mode>("--opt-mode", parts[0],
                                       {{"opt", Mode::kOptimum},
                                        {"optN", Mode::kAllOptimal},
                                        {"enum", Mode::kEnumerate},
                                        {"ignore", Mode::kIgnore}});
      for (const std::string& bound : std::span(parts).subspan(1)) {
        task.cost_bound.push_back(to_integer<solver::Weight>("--opt-mode", bound));
      }
    });
    option("--opt-strategy", "NAME", "bb (branch and bound), usc (cores) or auto (both in turns)",
           [&](auto& text) {
             task.strategy = choose<solver::OptimisationStrategy>(
                 "--opt-strategy", split(text)[0],
                 {{"bb", kBranchAndBound}, {"usc", kCoreGuided}, {"auto", kInterleaved}});
           });
    option("-e,--enum-mode", "MODE", "brave or cautious consequences, or auto for answer sets",
           [&](auto& text) {
             using Kind = std::optional<solver::Consequence>;
             task.consequences = choose<Kind>("--enum-mode", text,
                                              {{"brave", solver::Consequence::kBrave},
                                               {"cautious", solver::Consequence::kCautious},
                                               {"auto", Kind()},
                                               {"bt", Kind()},
                                               {"record", Kind()}});
           });
    flag("--project", "auto", "Print one answer set per projection onto #project, or else #show",
         [&](auto& text) {
           task.projects = choose<bool>("--project", text, {{"auto", true}, {"no", false}});
         });
    option("-t,--parallel-mode", "N", "Accepted for clingo's sake; the search uses one thread",
           [](auto& text) { to_integer<unsigned>("--parallel-mode", split(text)[0]); });
  }

  void add_ground_options(GroundArguments& ground) {
    app_.description("Prints the ground program, by default in aspif.");
    app_.footer("Example: hexane ground --text examples/colouring.lp");
    app_.add_flag("-t,--text", ground.is_text, "Print rules");
  }

  void add_explain_options(ExplainArguments& explain) {
    app_.description("Says which input facts, present or absent, leave a program without an answer set.");
    app_.footer(
        "The domain is the atoms that may or may not be given. By default it is every fact and #external "
        "atom.\n\n"
        "Example: hexane explain examples/rota.lp --domain=away/2");
    option("--input", "FILE", "Read FILE too, and add its facts to the domain",
           [&](auto& text) { explain.input_files.push_back(text); });
    using Question = analysis::Question;
    Question& question = explain.question;
    option("--domain", "ATOMS", "Add to the domain: p/2, 'p(1..3)' or 'p(X) : q(X)'",
           [&](auto& text) { question.domain.patterns.push_back(text); });
    const auto switch_for = [&](const std::string& name, const std::string& help,
                                const std::function<void()>& set) {
      return app_.add_flag_callback(name, set, help);
    };
    CLI::Option* raw = switch_for("--no-minimize", "Give the reason as resolution finds it",
                                  [&] { question.size = Question::Size::kAsResolved; });
    CLI::Option* smallest = switch_for("--smallest", "Give a reason with the fewest atoms",
                                       [&] { question.size = Question::Size::kSmallest; });
    CLI::Option* all =
        switch_for("--all", "List all minimal reasons or repairs", [&] { question.count = 0; });
    CLI::Option* count = option("-n", "K", "List K of them",
                                [&](auto& text) { question.count = to_integer<std::uint64_t>("-n", text); });
    CLI::Option* any = switch_for("--any-input", "Consider every input in the domain, not only the given one",
                                  [&] { question.is_for_any_input = true; });
    CLI::Option* repair = switch_for("--repair", "Give a smallest change of the input that has an answer set",
                                     [&] { question.kind = Question::Kind::kRepairs; });
    option("--check", "LITERALS", "Say whether 'a, not b' is a reason, and a minimal one", [&](auto& text) {
      question.kind = Question::Kind::kCheck;
      question.candidate = text;
    })->excludes(raw, smallest, all, count, any, repair);
    raw->excludes(smallest, all, count, repair);
    smallest->excludes(all, count);
    repair->excludes(any);
    option("--grounding", "KIND", "For the whole domain, for the given input, or auto", [&](auto& text) {
      using enum Question::Grounding;
      question.grounding = choose<Question::Grounding>(
          "--grounding", text, {{"auto", kAuto}, {"domain", kDomain}, {"input", kInput}});
    });
  }

  /// dlvhex lists all optimal answer sets and no others.
  static void apply_dlv_defaults(SolveArguments& solve) {
    using Mode = hex::Task::OptimisationMode;
    if (solve.is_dlv_format) {
      solve.task.limit = solve.task.limit.value_or(0);
      solve.task.optimisation =
          solve.task.optimisation == Mode::kOptimum ? Mode::kAllOptimal : solve.task.optimisation;
    }
  }

  void take_count(hex::Task& task) {
    std::erase_if(arguments_.files, [&](const std::string& word) {
      const bool is_count = !word.empty() && word.find_first_not_of("0123456789") == std::string::npos;
      if (is_count) {
        task.limit = to_integer<std::uint64_t>("the number of answer sets", word);
      }
      return is_count;
    });
  }

  CLI::App app_;
  Arguments arguments_;
};

}  // namespace

std::optional<Arguments> parse_arguments(std::vector<std::string> words, std::ostream& out) {
  std::string command;
  if (!words.empty() && (words[0] == "solve" || words[0] == "ground" || words[0] == "explain")) {
    command = words[0];
    words.erase(words.begin());
  }
  return ArgumentReader(command).read(std::move(words), out);
}

}  // namespace hexane::tools
