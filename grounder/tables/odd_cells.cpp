#include "grounder/tables/odd_cells.hpp"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>

#include <map>
#include <optional>

#include "grounder/symbols/numerals.hpp"

namespace hexane::grounder {
namespace {

/// By row. A row has one place, and so one warning for all its cells.
using Remarks = std::map<std::size_t, std::vector<std::string>>;

std::string_view why_no_integer(std::string_view number) {
  constexpr std::size_t kDigitsOf64Bits = 19;
  const bool is_whole =
      number.find_first_not_of("0123456789", number.starts_with('-') ? 1 : 0) == std::string_view::npos;
  return is_whole && number.size() >= kDigitsOf64Bits ? "since it does not fit in 64 bits"
                                                      : "since ASP has only integers, in plain digits";
}

void check_column(const Table& table, std::size_t column, const SymbolTable& symbols, Remarks& remarks) {
  const auto text = [&](std::size_t row) { return symbols.text(symbols.name(table[row][column])); };
  std::size_t integers = 0;
  std::optional<std::size_t> first_string;
  std::optional<std::size_t> first_number;
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (table[row][column].is_integer()) {
      ++integers;
      continue;
    }
    first_string = first_string.value_or(row);
    if (!first_number && spells_a_number(text(row))) {
      first_number = row;
    }
  }
  const auto remark = [&](std::size_t row, std::string_view why) {
    remarks[row].push_back(
        fmt::format("{} is read as a string, {}; sums skip it, and it is greater than every integer",
                    symbols.to_string(table[row][column]), why));
  };
  if (first_number) {
    remark(*first_number, why_no_integer(text(*first_number)));
  }
  if (first_string && first_string != first_number && 2 * integers >= table.size()) {
    remark(*first_string, "but its column has integers");
  }
}

}  // namespace

void warn_about_odd_cells(const Table& table, Context& context) {
  if (table.size() == 0 || !context.on_warning) {
    return;
  }
  Remarks remarks;
  const Tuple last = table[table.size() - 1];
  if (!last.empty() && !last[0].is_integer() &&
      boost::iequals(context.symbols.text(context.symbols.name(last[0])), "total")) {
    remarks[table.size() - 1].emplace_back("this row is read like any other; if it has totals, remove it");
  }
  for (std::size_t column = 0; column < last.size(); ++column) {
    check_column(table, column, context.symbols, remarks);
  }
  for (const auto& [row, lines] : remarks) {
    context.warn(table.place_of(row), fmt::format("{}", fmt::join(lines, "\n")));
  }
}

}  // namespace hexane::grounder
