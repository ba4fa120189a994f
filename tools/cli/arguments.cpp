#include "tools/cli/arguments.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <string_view>

#include "grounder/syntax/spelling.hpp"
#include "tools/cli/clingo_words.hpp"
#include "tools/cli/reference_pages.hpp"

namespace hexane::tools {
namespace {

struct CommandEntry {
  std::string_view name;
  std::string_view job;
  decltype(Arguments::command) defaults;
  bool has_domain = false;
};

std::vector<CommandEntry> all_commands() {
  return {{"solve", "answer sets; this is the default", SolveArguments()},
          {"explain", "why a program has no answer set", ExplainArguments(), true},
          {"compare", "how a program differs from a model solution", CompareArguments()},
          {"trace", "the search, conflict by conflict", TraceArguments(), true},
          {"ground", "the ground program", GroundArguments()},
          {"meta", "meta-programs for other solvers", MetaArguments(), true},
          {"merge", "the result of a run that was split into parts", MergeArguments()}};
}

/// The handlers refer to both `arguments` and `options`.
void declare_command(const CommandEntry& command, Arguments& arguments, OptionTable& options) {
  arguments.command = command.defaults;
  if (command.has_domain) {
    declare_domain_options(arguments, options);
  }
  std::visit([&](auto& own) { declare_options(own, options); }, arguments.command);
  declare_common_options(arguments, options);
}

/// The competition reads one answer set.
void print_only_last_by_default(Verbosity& verbosity) {
  if (!verbosity.is_chosen) {
    verbosity.models = verbosity.costs = Printing::kLast;
  }
}

void finish(Arguments& arguments) {
  const bool prints_for_competition = arguments.is_for_competition && !arguments.is_json;
  if (auto* solve = std::get_if<SolveArguments>(&arguments.command)) {
    finish_arguments(*solve, arguments.files);
    if (prints_for_competition && solve->format == AnswerFormat::kClingo) {
      print_only_last_by_default(*solve);
    }
    if (solve->proof == "-" && (arguments.is_json || arguments.is_for_competition)) {
      throw grounder::InputError(
          {}, "--proof=- prints nothing but the proof, so it cannot go with --json or --outf");
    }
    arguments.is_silent = arguments.is_silent || solve->proof == "-";
    if (solve->only_grounds) {
      arguments.command = GroundArguments{.output = solve->output};
    }
  } else if (auto* merge = std::get_if<MergeArguments>(&arguments.command)) {
    if (prints_for_competition) {
      print_only_last_by_default(*merge);
    }
  } else if (arguments.is_for_competition || arguments.is_silent) {
    throw grounder::InputError({}, "--outf=1 and --outf=3 are only for solving");
  }
  if (std::holds_alternative<GroundArguments>(arguments.command)) {
    refuse_what_changes_the_ground_program(arguments.ignored);
  }
}

// CLI11 compares each option with all before it, which for all of ours takes a fifth of a small run.
bool may_be_among(const std::vector<std::string>& words, const std::string& names) {
  const std::vector<std::string> own = split(names);
  return std::ranges::any_of(words, [&](const std::string& word) {
    const auto is_in_word = [&](const std::string& name) {
      return word.starts_with("--") ? word.starts_with(name)
                                    : name.size() == 2 && word.find(name[1]) != std::string::npos;
    };
    return word.starts_with('-') &&
           (is_in_word("--help") || is_in_word("-h") || std::ranges::any_of(own, is_in_word));
  });
}

void declare(const OptionTable& options, const std::vector<std::string>& words, CLI::App& app) {
  app.description(options.summary);
  app.set_version_flag("--version,-v", "hexane version " HEXANE_VERSION);
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  for (const auto& [names, value_name, help, handle, excluded] : options.options) {
    if (!may_be_among(words, names)) {
      continue;
    }
    CLI::Option* option =
        value_name.empty() ? app.add_flag(names, help) : app.add_option(names, help)->type_name(value_name);
    option->each(handle);
    for (const std::string& name : excluded) {
      if (CLI::Option* other = app.get_option_no_throw(name)) {
        option->excludes(other);
      }
    }
  }
}

std::string list_of_commands() {
  std::string text = "\n\nCommands, each with its own --help:";
  for (const CommandEntry& command : all_commands()) {
    text += fmt::format("\n  hexane {:<8} {}", command.name, command.job);
  }
  return text;
}

/// Returns whether `word` asks for one of the pages that are installed with the program.
bool print_reference_page(const std::string& word, std::ostream& out) {
  if (word != "--man" && word != "--bash-completion") {
    return false;
  }
  Arguments unused;
  CommandTables tables;
  std::ranges::for_each(all_commands(), [&](const CommandEntry& command) {
    declare_command(command, unused, tables.emplace_back(command.name, OptionTable()).second);
  });
  (word == "--man" ? print_man_page : print_bash_completion)(tables, out);
  return true;
}

std::vector<std::string> names_in(const OptionTable& options) {
  std::vector<std::string> names{"--help", "--version"};
  std::ranges::for_each(options.options, [&](const auto& option) {
    std::ranges::copy(split(option.names), std::back_inserter(names));
  });
  return names;
}

std::string describe_unknown(const std::string& word, const OptionTable& options) {
  const std::string name = word.substr(0, word.find('='));
  const std::string option = name.starts_with("--") ? name : name.substr(0, 2);
  for (const CommandEntry& command : all_commands()) {
    Arguments unused;
    OptionTable other;
    declare_command(command, unused, other);
    if (std::ranges::count(names_in(other), option) > std::ranges::count(names_in(options), option)) {
      return fmt::format("unknown option '{}' for this command; it belongs to 'hexane {}'", option,
                         command.name);
    }
  }
  return fmt::format("unknown option '{}'{}", name,
                     name.size() > 3 ? grounder::suggestion(name, names_in(options)) : "");
}

void refuse_misspelt_command(const std::string& word) {
  std::vector<std::string> names;
  std::ranges::for_each(all_commands(),
                        [&](const CommandEntry& command) { names.emplace_back(command.name); });
  std::error_code ignored;
  if (const std::string hint = grounder::suggestion(word, names);
      !hint.empty() && !std::filesystem::exists(word, ignored)) {
    throw grounder::InputError({}, fmt::format("'{}' is neither a command nor a file{}", word, hint));
  }
}

}  // namespace

std::vector<std::string> split(const std::string& text) {
  return CLI::detail::split(text, ',');
}

std::optional<Arguments> parse_arguments(std::vector<std::string> words, std::ostream& out) {
  const std::vector<CommandEntry> commands = all_commands();
  const auto named = std::ranges::find(commands, words.empty() ? "" : words[0], &CommandEntry::name);
  const bool is_named = named != commands.end();
  if (!is_named && !words.empty()) {
    if (print_reference_page(words[0], out)) {
      return std::nullopt;
    }
    refuse_misspelt_command(words[0]);
  }
  Arguments arguments;
  OptionTable options;
  declare_command(is_named ? *named : commands.front(), arguments, options);

  CLI::App app;
  app.name(is_named ? "hexane " + words[0] : "hexane");
  options.ignored = translate_words(words, options);
  declare(options, words, app);
  std::vector<std::string> files;
  app.add_option("FILE", files, "Programs; standard input for - or none")->type_name("");
  app.footer("Example: " + options.example + (is_named ? "" : list_of_commands()));

  std::ranges::reverse(words);
  words.resize(words.size() - (is_named ? 1 : 0));
  try {
    app.parse(words);
  } catch (const CLI::Success& request) {
    app.exit(request, out, out);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    const std::vector<std::string> unknown = app.remaining();
    const std::string message =
        unknown.empty() || unknown[0] == "--" ? error.what() : describe_unknown(unknown[0], options);
    throw grounder::InputError({}, fmt::format("{}\nSee '{} --help'.", message, app.get_name()));
  }
  std::ranges::copy(files, std::back_inserter(arguments.files));
  arguments.ignored = options.ignored;
  finish(arguments);
  return arguments;
}

}  // namespace hexane::tools
