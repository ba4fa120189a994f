#include "tools/printers/units_printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "tools/printers/quoting.hpp"

namespace hexane::tools {
namespace {

std::vector<std::string> lines_of(const hex::EvaluationUnit& unit, const grounder::Context& context) {
  std::set<grounder::Location> locations;
  std::set<std::string> with_facts;
  std::ranges::for_each(unit.program.statements,
                        [&](const auto& statement) { locations.insert(statement.location); });
  for (const grounder::ast::Fact& fact : unit.program.facts) {
    with_facts.insert(context.symbols.to_string(context.symbols.signature(fact.atom)));
  }
  std::vector<std::string> lines;
  if (!with_facts.empty()) {
    lines.push_back(fmt::format("the facts of {}", fmt::join(with_facts, ", ")));
  }
  for (const grounder::Location location : locations) {
    if (location.is_known()) {
      lines.push_back(
          fmt::format("{}  {}", context.files.place(location), quote_rule(location, context.files)));
    }
  }
  return lines;
}

}  // namespace

void print_units(const hex::EvaluationGraph& graph, const grounder::Context& context, std::ostream& out) {
  for (std::size_t number = 0; number < graph.units().size(); ++number) {
    const hex::EvaluationUnit& unit = graph.units()[number];
    out << "Unit " << number + 1;
    for (const std::size_t predecessor : unit.predecessors) {
      out << (predecessor == *unit.predecessors.begin() ? ", after " : " and ") << predecessor + 1;
    }
    out << '\n';
    std::ranges::for_each(lines_of(unit, context),
                          [&](const std::string& line) { out << "  " << line << '\n'; });
  }
}

void draw_units(const hex::EvaluationGraph& graph, const grounder::Context& context, std::ostream& out) {
  out << "digraph units {\n  node [shape=box, fontname=\"monospace\"];\n";
  for (std::size_t number = 0; number < graph.units().size(); ++number) {
    const hex::EvaluationUnit& unit = graph.units()[number];
    const std::string label =
        fmt::format("Unit {}\n{}\n", number + 1, fmt::join(lines_of(unit, context), "\n"));
    out << fmt::format("  u{} [label=\"{}\"];\n", number + 1, escape_dot(label));
    for (const std::size_t predecessor : unit.predecessors) {
      out << fmt::format("  u{} -> u{};\n", predecessor + 1, number + 1);
    }
  }
  out << "}\n";
}

}  // namespace hexane::tools
