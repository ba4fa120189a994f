#include "tools/cli/reference_pages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

namespace hexane::tools {
namespace {

std::string escape_roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char character : text) {
    escaped += character == '-' ? "\\-" : (character == '\'' ? "\\(aq" : std::string(1, character));
  }
  return escaped;
}

void print_man_option(const OptionTable::Option& option, std::ostream& out) {
  out << fmt::format(".TP\n\\fB{}\\fR {}\n{}.\n",
                     escape_roff(fmt::format("{}", fmt::join(split(option.names), ", "))),
                     escape_roff(option.value_name), escape_roff(option.help));
}

}  // namespace

void print_man_page(const CommandTables& commands, std::ostream& out) {
  const auto is_common = [&](const OptionTable::Option& option) {
    return std::ranges::all_of(commands, [&](const auto& command) {
      return std::ranges::count(command.second.options, option.names, &OptionTable::Option::names) > 0;
    });
  };
  out << ".TH HEXANE 1 \"\" \"hexane " HEXANE_VERSION
         "\"\n.SH NAME\nhexane \\- an answer set solver for ASP and HEX programs that explains "
         "inconsistency\n"
         ".SH SYNOPSIS\n\\fBhexane\\fR [\\fICOMMAND\\fR] [\\fIOPTION\\fR...] [\\fIFILE\\fR...]\n"
         ".SH DESCRIPTION\nEach command reads standard input for \\- or no file. The default command is "
         "solve.\n";
  for (const auto& [name, table] : commands) {
    out << fmt::format(".SS hexane {}\n{}\n.PP\nExample: {}\n", name, escape_roff(table.summary),
                       escape_roff(table.example));
    for (const OptionTable::Option& option : table.options) {
      if (!is_common(option)) {
        print_man_option(option, out);
      }
    }
  }
  out << ".SH OPTIONS OF ALL COMMANDS\n";
  for (const OptionTable::Option& option : commands.front().second.options) {
    if (is_common(option)) {
      print_man_option(option, out);
    }
  }
  out << ".SH EXIT STATUS\nsolve exits with 10 if it stopped after an answer set, 20 if there is none, and "
         "30 if it found all or proved the optimum.\n"
         "compare exits with 2 if the programs differ.\nOtherwise a command exits with 0.\nThe time limit or "
         "Ctrl\\-C gives 1, or 11 after an answer set.\n"
         "The memory limit gives 33, bad input 65, a failed \\-\\-verify 70, and a failed write 74.\n"
         ".SH FILES\nThe manual and the examples are in share/doc/hexane, under the prefix of the "
         "installation.\n";
}

void print_bash_completion(const CommandTables& commands, std::ostream& out) {
  std::string names;
  out << "_hexane() {\n  local word=${COMP_WORDS[COMP_CWORD]} options\n  case ${COMP_WORDS[1]} in\n";
  for (auto command = commands.rbegin(); command != commands.rend(); ++command) {
    names += fmt::format(" {}", command->first);
    out << "    " << (command + 1 == commands.rend() ? "*" : command->first) << ") options='--help";
    std::ranges::for_each(command->second.options, [&](const auto& option) {
      out << fmt::format(" {}", fmt::join(split(option.names), " "));
    });
    out << "' ;;\n";
  }
  out << "  esac\n  if [[ $word == -* ]]; then\n    mapfile -t COMPREPLY < <(compgen -W \"$options\" -- "
         "\"$word\")\n"
         "  elif [[ $COMP_CWORD -eq 1 ]]; then\n    mapfile -t COMPREPLY < <(compgen -f -W '"
      << names
      << "' -- \"$word\")\n  fi\n}\n"
         "complete -o default -o filenames -F _hexane hexane\n";
}

}  // namespace hexane::tools
