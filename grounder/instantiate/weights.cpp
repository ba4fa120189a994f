#include "grounder/instantiate/weights.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "grounder/symbols/numerals.hpp"

namespace hexane::grounder {
namespace {

std::string brief(Symbol term, const SymbolTable& symbols) {
  constexpr std::size_t kMaxSize = 60;
  const std::string whole = symbols.to_string(term);
  return whole.size() <= kMaxSize ? whole : "(a long term)";
}

struct NumberColumn {
  std::size_t position;
  std::string_view role;
  Location location;
  /// The lowest value that clasp reads.
  std::int64_t lowest = -kMaxClaspNumber;
};

void check_column(const NumberColumn& column, const Relation& rows, Row first, Database& database) {
  bool has_other_term = false;
  bool has_wide_number = false;
  for (Row row = first; row < rows.size(); ++row) {
    const Symbol term = rows[row][column.position];
    if (!term.is_integer()) {
      if (!std::exchange(has_other_term, true)) {
        warn_about_non_integer(column.role, term, column.location, database.context());
      }
    } else if (const std::int64_t value = database.symbols().value(term);
               (value < column.lowest || value > kMaxClaspNumber) && !std::exchange(has_wide_number, true)) {
      database.program().wide_numbers.push_back({column.role, value, column.location});
    }
  }
}

void check_modifiers(const Relation& rows, Row first, Location location, Context& context) {
  const SymbolTable& symbols = context.symbols;
  for (Row row = first; row < rows.size(); ++row) {
    const Symbol modifier = rows[row][3];
    if (!modifier.is_constant() || modifier.is_negated() ||
        std::ranges::count(Heuristic::kModifiers, symbols.text(symbols.name(modifier))) == 0) {
      context.warn(location,
                   fmt::format("the modifier {} is none of {}, so this instance is left out",
                               brief(modifier, symbols), fmt::join(Heuristic::kModifiers, ", ")),
                   Warning::kOperationUndefined);
      return;
    }
  }
}

}  // namespace

std::string advice_on_text(Symbol term, const SymbolTable& symbols) {
  if (term.is_none() || term.kind() != Symbol::Kind::kString ||
      !spells_a_number(symbols.text(symbols.name(term)))) {
    return "";
  }
  return fmt::format("; {} is text: store it as a whole number, without quotes", brief(term, symbols));
}

void warn_about_non_integer(std::string_view role, Symbol term, Location location, Context& context) {
  // A sum comes here for each of its instances.
  if (!context.warns_of(Warning::kOperationUndefined) || context.warned.contains(location)) {
    return;
  }
  context.warn(location,
               term.is_none()
                   ? fmt::format("an element has no {}, so it is left out", role)
                   : fmt::format("the {} {} is no integer, so this instance is left out{}", role,
                                 brief(term, context.symbols), advice_on_text(term, context.symbols)),
               Warning::kOperationUndefined);
}

void check_weights(const FlatRule& rule, Row first, Database& database) {
  const auto& [is_advice, weight, priority] = rule.weighing.value();
  const Relation& rows = database.relation(rule.head[0].predicate);
  if (is_advice) {
    check_column({1, "value", weight}, rows, first, database);
    check_column({2, "priority", priority, 0}, rows, first, database);
    check_modifiers(rows, first, database.program().locations[rule.origin], database.context());
  } else {
    check_column({0, "weight", weight}, rows, first, database);
    check_column({1, "priority", priority}, rows, first, database);
  }
}

}  // namespace hexane::grounder
