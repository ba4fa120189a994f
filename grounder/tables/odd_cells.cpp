#include "grounder/tables/odd_cells.hpp"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>

#include <charconv>

namespace hexane::grounder {
namespace {

bool is_fraction(std::string text) {
  std::ranges::replace(text, ',', '.');
  double value = 0;
  return text.find('.') != std::string::npos &&
         std::from_chars(text.data(), text.data() + text.size(), value).ptr == text.data() + text.size();
}

void check_column(const Table& table, std::size_t column, Context& context) {
  std::size_t integers = 0;
  std::optional<std::size_t> first_string;
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (table[row][column].is_integer()) {
      ++integers;
    } else if (!first_string) {
      first_string = row;
    }
  }
  if (!first_string) {
    return;
  }
  const Symbol cell = table[*first_string][column];
  const bool is_odd = 2 * integers >= table.size();
  if (is_odd || is_fraction(std::string(context.symbols.text(context.symbols.name(cell))))) {
    context.warn(table.place_of(*first_string),
                 fmt::format("{} is read as a string, {}; sums skip it, and it is greater than every integer",
                             context.symbols.to_string(cell),
                             is_odd ? "but its column has integers" : "since ASP has only integers"));
  }
}

}  // namespace

void warn_about_odd_cells(const Table& table, Context& context) {
  if (table.size() == 0 || !context.on_warning) {
    return;
  }
  const Tuple last = table[table.size() - 1];
  if (!last.empty() && !last[0].is_integer() &&
      boost::iequals(context.symbols.text(context.symbols.name(last[0])), "total")) {
    context.warn(table.place_of(table.size() - 1),
                 "this row is read like any other; if it has totals, remove it");
  }
  for (std::size_t column = 0; column < last.size(); ++column) {
    check_column(table, column, context);
  }
}

}  // namespace hexane::grounder
