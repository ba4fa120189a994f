#include "analysis/words/rows.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace hexane::analysis {
namespace {

std::string cells_of(const AtomText& row, const grounder::TableName& table) {
  std::vector<std::string> cells;
  for (std::size_t column = 0; column < std::min(row.arguments.size(), table.columns.size()); ++column) {
    if (const std::string_view cell = row.arguments[column]; cell != "_") {
      cells.emplace_back(
          trimmed(table.columns[column] + " " + (cell == "\"\"" ? "(empty)" : spelled_term(cell))));
    }
  }
  return fmt::format("{}", fmt::join(cells, ", "));
}

}  // namespace

const grounder::TableName* table_named(std::string_view name, const grounder::Context& context) {
  const auto found = std::ranges::find(context.tables, name,
                                       [&](const auto& entry) { return context.symbols.text(entry.first); });
  return found == context.tables.end() ? nullptr : &found->second;
}

std::optional<std::string> row_line(grounder::Symbol atom, grounder::Location location,
                                    const grounder::Context& context) {
  const auto table = context.tables.find(context.symbols.name(atom));
  if (table == context.tables.end()) {
    return std::nullopt;
  }
  const std::string text = context.symbols.to_string(atom);
  return fmt::format(
      "{}  {}", location.is_known() ? context.files.place(location) : context.files.name(table->second.file),
      cells_of(AtomText::of(text).value_or(AtomText()), table->second));
}

std::string sentence_with_rows(std::string_view text, const grounder::Context& context) {
  if (context.tables.empty()) {
    return std::string(text);
  }
  const grounder::TableName* last_table = nullptr;
  std::string result = replace_atoms(text, [&](const AtomText& atom) -> std::optional<std::string> {
    const grounder::TableName* table = atom.arguments.empty() ? nullptr : table_named(atom.name, context);
    if (table == nullptr) {
      return std::nullopt;
    }
    const std::string cells = cells_of(atom, *table);
    const std::string_view before = text.substr(0, static_cast<std::size_t>(atom.name.data() - text.data()));
    const std::string_view article = before.ends_with("No ") ? "" : (before.empty() ? "The " : "the ");
    if (std::exchange(last_table, table) == table && !cells.empty() && !article.empty()) {
      return fmt::format("{}row ({})", article, cells);
    }
    return fmt::format("{}row {}of {}", article, cells.empty() ? "" : "(" + cells + ") ",
                       context.files.name(table->file));
  });
  for (const auto& [name, table] : context.tables) {
    const std::string predicate = fmt::format("{}/{}", context.symbols.text(name), table.columns.size());
    const std::string& file = context.files.name(table.file);
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
      for (const auto& [argument, words] :
           {std::pair("Argument", "The column"), {"argument", "the column"}}) {
        boost::replace_all(result, fmt::format("{} {} of {}", argument, column + 1, predicate),
                           fmt::format("{} {} of {}", words, table.columns[column], file));
      }
    }
    boost::replace_all(result, predicate, file);
  }
  return result;
}

std::string rule_with_rows(std::string_view text, const grounder::Context& context) {
  return replace_atoms(text, [&](const AtomText& atom) {
    const grounder::TableName* table = table_named(atom.name, context);
    return table == nullptr
               ? std::nullopt
               : std::optional(fmt::format("{}({})", table->source, fmt::join(atom.arguments, ",")));
  });
}

}  // namespace hexane::analysis
