#include "analysis/suggestions/row_rewrites.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "grounder/tables/records.hpp"

namespace hexane::analysis {
namespace {

/// None if reading it would give another term.
std::optional<std::string> cell_for(Symbol value, char separator, const grounder::SymbolTable& symbols) {
  if (value.is_integer()) {
    return symbols.to_string(value);
  }
  if (value.kind() != Symbol::Kind::kString) {
    return std::nullopt;
  }
  const std::string text(symbols.text(symbols.name(value)));
  if (!text.empty() && (text.find_first_not_of("-0123456789") == std::string::npos || text.front() == ' ' ||
                        text.back() == ' ')) {
    return std::nullopt;
  }
  const bool needs_quotes = text.find_first_of(std::string("\"\n,;\t") + separator) != std::string::npos;
  return needs_quotes ? '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"' : text;
}

std::vector<grounder::Extent> cells_at(Location row, const grounder::TableName& table,
                                       const grounder::SourceFiles& files) {
  grounder::Records records(files, row, table.separator);
  records.next();
  return records.extents();
}

}  // namespace

std::vector<Rewrite> rewrite_row(Symbol old_row, Symbol new_row, const grounder::ast::Program& prepared,
                                 const grounder::Context& context) {
  const grounder::SymbolTable& symbols = context.symbols;
  const grounder::Name name = symbols.name(old_row.is_none() ? new_row : old_row);
  const grounder::TableName& table = context.tables.at(name);
  Location last{table.file, table.header};
  std::vector<std::string> line(cells_at(last, table, context.files).size());
  bool can_patch = std::ranges::count(context.tables, context.files.name(table.file), [&](const auto& other) {
                     return context.files.name(other.second.file);
                   }) == 1;
  for (std::size_t position = 0; position < symbols.arguments(new_row).size(); ++position) {
    const std::optional<std::string> cell =
        cell_for(symbols.arguments(new_row)[position], table.separator, symbols);
    can_patch = can_patch && cell;
    line[table.positions[position]] = cell.value_or("");
  }
  std::vector<Rewrite> rewrites;
  for (const auto& [atom, row] : prepared.facts) {
    last = symbols.name(atom) == name ? std::max(last, row) : last;
    if (atom != old_row) {
      continue;
    }
    const std::vector<grounder::Extent> cells = cells_at(row, table, context.files);
    if (new_row.is_none()) {
      const auto end = static_cast<std::uint32_t>(
          std::min<std::size_t>(cells.back().end + 1, context.files.text(row.file).size()));
      rewrites.push_back({Rewrite::Kind::kSetValue, row, "", {row.offset, end}});
    }
    for (std::size_t position = 0; position < symbols.arguments(new_row).size(); ++position) {
      if (const std::size_t cell = table.positions[position];
          symbols.arguments(new_row)[position] != symbols.arguments(old_row)[position]) {
        rewrites.push_back({Rewrite::Kind::kSetValue, row, line[cell], cells[cell]});
      }
    }
  }
  if (old_row.is_none()) {
    const std::uint32_t end = cells_at(last, table, context.files).back().end;
    rewrites.push_back({Rewrite::Kind::kSetValue,
                        last,
                        fmt::format("\n{}", fmt::join(line, std::string(1, table.separator))),
                        {end, end}});
  }
  return can_patch ? rewrites : std::vector<Rewrite>{{Rewrite::Kind::kReplace, rewrites.at(0).statement}};
}

}  // namespace hexane::analysis
