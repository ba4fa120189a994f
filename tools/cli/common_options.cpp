#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "grounder/syntax/lexer.hpp"
#include "tools/cli/arguments.hpp"

namespace hexane::tools {
namespace {

using grounder::InputError;

void declare_source_options(Arguments& arguments, OptionTable& options) {
  options.value("--plugin,--python-plugin", "FILE.py|MODULE", "Load a Python plugin",
                [&](auto& text) { arguments.plugins.plugins.push_back(text); });
  options.value("--pluginpath", "DIR", "Look for plugins here too",
                [&](auto& text) { arguments.plugins.folders.push_back(text); });
  options.value(
      "--strategy", "NAME", "For HEX programs: auto, monolithic, split or trans-unit", [&](auto& text) {
        using enum analysis::Strategy;
        arguments.strategy = choose<analysis::Strategy>(
            "--strategy", text,
            {{"auto", kAuto}, {"monolithic", kMonolithic}, {"split", kSplit}, {"trans-unit", kTransUnit}});
      });
  options.flag("--check-sources", "Test the properties that sources declare",
               [&] { arguments.source_options.checks_promises = true; });
  options.value("--no-learning", "KIND,...",
                "Switch off io, monotonicity, linearity, functionality, user or partial", [&](auto& text) {
                  hex::Learning& learning = arguments.source_options.learning;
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

void switch_warnings(std::string_view text, grounder::WarningKinds& warnings) {
  if (boost::iequals(text, "none") || boost::iequals(text, "all")) {
    warnings.set_all(boost::iequals(text, "all"));
    return;
  }
  using enum grounder::Warning;
  const bool is_off = boost::istarts_with(text, "no-");
  // We have no warnings of clingo's last three kinds.
  const auto kind = choose<std::optional<grounder::Warning>>("--warn", text.substr(is_off ? 3 : 0),
                                                             {{"atom-undefined", kAtomUndefined},
                                                              {"operation-undefined", kOperationUndefined},
                                                              {"other", kOther},
                                                              {"file-included", std::nullopt},
                                                              {"global-variable", std::nullopt},
                                                              {"variable-unbounded", std::nullopt}});
  if (kind) {
    warnings.set(*kind, !is_off);
  }
}

}  // namespace

void declare_common_options(Arguments& arguments, OptionTable& options) {
  declare_source_options(arguments, options);
  options.flag("--allow-scripts", "Run the Python code of #script blocks",
               [&] { arguments.allows_scripts = true; });
  options.value("-c,--const", "NAME=TERM", "Replace a constant",
                [&](auto& text) { arguments.constants.push_back(text); });
  options.value(
      "--csvinput", "NAME,FILE", "Add the fact NAME(Row,Cell...) for each row of a table without a header",
      [&](const std::string& text) {
        const std::size_t comma = text.find(',');
        if (comma == std::string::npos || !grounder::is_identifier(text.substr(0, comma))) {
          throw InputError(
              {}, fmt::format("--csvinput: '{}' is not a predicate's name, a comma and a file", text));
        }
        arguments.tables.emplace_back(text.substr(0, comma), text.substr(comma + 1));
      });
  options.value("-N,--maxint", "K", "Set #maxint",
                [&](auto& text) { arguments.constants.push_back("#maxint=" + text); });
  options.value("--time-limit", "SECONDS", "Stop after this time; 0 means never", [&](auto& text) {
    double seconds = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), seconds).ptr != text.data() + text.size() ||
        text.empty() || !(seconds >= 0)) {
      throw InputError({}, fmt::format("--time-limit: '{}' is not a number of seconds", text));
    }
    arguments.time_limit_seconds = seconds > 0 ? std::optional(seconds) : std::nullopt;
  });
  options.value("--memory-limit", "MB", "Stop above this; the default is 80% of the machine's memory",
                [&](auto& text) {
                  arguments.memory_limit_megabytes = to_integer<std::uint32_t>("--memory-limit", text);
                });
  options.value("--seed", "N", "Vary the order of decisions",
                [&](auto& text) { arguments.seed = to_integer<std::uint32_t>("--seed", text); });
  options.value("--without", "NAME,...", "Switch off techniques of the search or the grounder",
                [&](auto& text) {
                  Choices<bool solver::Techniques::*> switches;
                  std::ranges::for_each(solver::kTechniqueNames, [&](const auto& technique) {
                    switches.emplace_back(technique.name, technique.is_on);
                  });
                  std::ranges::for_each(split(text), [&](const std::string& name) {
                    arguments.techniques.*choose("--without", name, switches) = false;
                  });
                });
  options.flag("--eager-techniques",
               "For testing: use each technique as soon as it applies, even if that is slow",
               [&] { arguments.techniques.are_eager = true; });
  options.value("-f,--file", "FILE", "The same as FILE",
                [&](auto& text) { arguments.files.push_back(text); });
  options.value("--outf", "N", "Print text (0), that of the ASP Competition (1), JSON (2) or nothing (3)",
                [&](auto& text) {
                  const int format = choose<int>("--outf", text, {{"0", 0}, {"1", 1}, {"2", 2}, {"3", 3}});
                  arguments.is_for_competition = format == 1;
                  arguments.is_json = format == 2;
                  arguments.is_silent = format == 3;
                });
  options.flag("--json", "The same as --outf=2", [&] { arguments.is_json = true; });
  options.optional_value("-s,--stats", "1", "Print times and counts",
                         [&](auto& text) { arguments.has_statistics = text != "0"; });
  options.value("-W,--warn", "none|all|[no-]KIND",
                "Switch warnings off or on; the kinds are atom-undefined, operation-undefined and other",
                [&](auto& text) { switch_warnings(text, arguments.warnings); });
  options.flag("--profile", "List the rules by the time that they took to ground",
               [&] { arguments.has_profile = true; });
}

void declare_domain_options(Arguments& arguments, OptionTable& options) {
  options.value("--input", "FILE", "Read FILE too, and add its facts to the domain",
                [&](auto& text) { arguments.input_files.push_back(text); });
  options.value("--domain", "ATOMS", "Add to the domain: p/2, 'p(1..3)' or 'p(X) : q(X)'",
                [&](auto& text) { arguments.domain_patterns.push_back(text); });
}

}  // namespace hexane::tools
