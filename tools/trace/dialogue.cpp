#include "tools/trace/dialogue.hpp"

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <fmt/format.h>

#include "analysis/trace/folding.hpp"
#include "tools/printers/quoting.hpp"
#include "tools/trace/trace_printers.hpp"

namespace hexane::tools {
namespace {

using analysis::Trace;

constexpr std::string_view kDialogueHelp =
    "  a              decides that a is true, where a is one of the open atoms\n"
    "  not a          decides that it is false\n"
    "  an empty line  takes the solver's choice, which is in the brackets\n"
    "  why a          says why a has its value\n"
    "  undo           takes back the last decision\n"
    "  quit           ends the search\n";

/// A program may have an atom of such a name, but none is called `?`.
bool asks_for_help(const std::string& line, const Trace& trace) {
  return (line == "?" || boost::iequals(line, "help") || line == "why") &&
         std::ranges::count(trace.names, line) == 0;
}

/// Their positions among the events.
std::vector<std::size_t> decisions_in(const Trace& trace) {
  std::vector<std::size_t> positions;
  for (std::size_t index = 0; index < trace.events.size(); ++index) {
    if (const auto* node = std::get_if<Trace::Node>(&trace.events[index]);
        node != nullptr && !node->nogood && node->level > 0) {
      positions.push_back(index);
    }
  }
  return positions;
}

std::vector<Trace::Node> final_trail(const Trace& trace) {
  std::vector<Trace::Node> trail;
  std::ranges::for_each(trace.events, [&](const Trace::Event& event) { Trace::apply(event, trail); });
  return trail;
}

std::string as_typed(solver::Literal literal, const Trace& trace) {
  return (literal.is_positive() ? "" : "not ") + trace.names[literal.variable()];
}

/// Has no value if the atom has none.
std::optional<std::string> reason_for(solver::Literal atom, const Trace& trace) {
  for (const Trace::Node& node : final_trail(trace)) {
    if (node.literal.value().variable() == atom.variable()) {
      return printable(describe_node(trace, node));
    }
  }
  return std::nullopt;
}

}  // namespace

solver::Literal Dialogue::choose(const analysis::Crossroads& crossroads) {
  const Trace trace = is_full_ ? crossroads.trace : analysis::fold_auxiliary_variables(crossroads.trace);
  if (!shown_decisions_) {
    out_
        << "Type a or 'not a' to decide, an empty line for the solver's choice, 'why a', 'undo' or 'quit'.\n";
  }
  show_news(trace);
  show_open_atoms(crossroads);
  while (true) {
    out_ << printable(fmt::format("Decide [{}]: ", as_typed(crossroads.own, trace))) << std::flush;
    try {
      if (const std::optional<solver::Literal> choice = obey(read_line(), crossroads, trace)) {
        return *choice;
      }
    } catch (const grounder::InputError& error) {
      const std::string_view message = error.what();
      out_ << "  " << printable(message.substr(0, message.find('\n'))) << "\n  Type ? for help.\n";
    }
  }
}

void Dialogue::show_news(const Trace& trace) {
  const std::vector<std::size_t> decisions = decisions_in(trace);
  if (!shown_decisions_ || *shown_decisions_ < decisions.size()) {
    print_events(trace, shown_decisions_ ? decisions[*shown_decisions_] : 0, out_);
  }
  shown_decisions_ = decisions.size();
}

void Dialogue::show_open_atoms(const analysis::Crossroads& crossroads) {
  constexpr std::size_t kMaxListed = 40;
  out_ << "Open:";
  for (std::size_t index = 0; index < std::min(crossroads.open.size(), kMaxListed); ++index) {
    out_ << ' ' << printable(crossroads.trace.names[crossroads.open[index]]);
  }
  out_ << (crossroads.open.size() > kMaxListed
               ? fmt::format(" and {} more\n", crossroads.open.size() - kMaxListed)
               : "\n");
}

std::string Dialogue::read_line() {
  std::string line;
  if (!std::getline(in_, line)) {
    out_ << '\n';
    return "quit";
  }
  boost::trim(line);
  out_ << (echoes_ ? printable(line) + "\n" : "");
  return line;
}

std::optional<solver::Literal> Dialogue::obey(const std::string& line, const analysis::Crossroads& crossroads,
                                              const Trace& trace) {
  if (line.empty()) {
    return crossroads.own;
  }
  if (line == "quit") {
    throw analysis::Quit();
  }
  if (line == "undo") {
    if (shown_decisions_ == 0) {
      throw grounder::InputError({}, "there is no decision to take back");
    }
    throw analysis::Undo();
  }
  if (asks_for_help(line, trace)) {
    out_ << kDialogueHelp;
    show_open_atoms(crossroads);
    return std::nullopt;
  }
  const bool asks_why = line.starts_with("why ");
  const solver::Literal literal = crossroads.read(asks_why ? line.substr(4) : line);
  std::optional<std::string> reason = reason_for(literal, trace);
  reason = reason ? reason : reason_for(literal, crossroads.trace);
  if (!asks_why && !reason) {
    return literal;
  }
  out_ << "  " << (asks_why ? "" : "It has a value already: ")
       << reason.value_or(printable(trace.names[literal.variable()]) + " has no value yet") << '\n';
  return std::nullopt;
}

void Dialogue::finish(const Trace& full) {
  const Trace trace = is_full_ ? full : analysis::fold_auxiliary_variables(full);
  show_news(trace);
  if (trace.result == Trace::Result::kSatisfiable) {
    out_ << "Solution:";
    for (const Trace::Node& node : final_trail(trace)) {
      if (const solver::Literal literal = node.literal.value();
          literal.is_positive() && !trace.is_auxiliary[literal.variable()]) {
        out_ << ' ' << printable(trace.names[literal.variable()]);
      }
    }
    out_ << '\n';
  }
  std::vector<std::string> decisions;
  for (const std::size_t index : decisions_in(trace)) {
    decisions.push_back(as_typed(std::get<Trace::Node>(trace.events[index]).literal.value(), trace));
  }
  out_ << trace.result_name() << "\nTo replay this: --conflicts=0 --decide='"
       << printable(boost::replace_all_copy(fmt::format("{}", fmt::join(decisions, ", ")), "'", "'\\''"))
       << "'\n";
}

}  // namespace hexane::tools
