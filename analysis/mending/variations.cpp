#include "analysis/mending/variations.hpp"

#include <algorithm>

namespace hexane::analysis::mending {
namespace {

/// The facts of the widest predicate that both programs have from the input.
std::vector<Symbol> widest_table(const Variation& given, const Material& material,
                                 const grounder::SymbolTable& symbols) {
  std::set<Symbol> of_reference;
  std::ranges::for_each(given.pairing->reference.lowered.program.facts,
                        [&](const ast::Fact& fact) { of_reference.insert(fact.atom); });
  std::map<Signature, std::vector<Symbol>> tables;
  for (const ast::Fact& fact : given.pairing->program.lowered.program.facts) {
    if (of_reference.contains(fact.atom) && material.given.contains(symbols.signature(fact.atom))) {
      tables[symbols.signature(fact.atom)].push_back(fact.atom);
    }
  }
  const auto widest = std::ranges::max_element(
      tables, {}, [](const auto& table) { return std::pair(table.first.arity, table.second.size()); });
  return widest == tables.end() ? std::vector<Symbol>() : widest->second;
}

/// Each argument is that of some row. None if it repeats a value, or is a row in another order.
Symbol new_row(const std::vector<Symbol>& rows, std::minstd_rand& random, grounder::SymbolTable& symbols) {
  const Signature predicate = symbols.signature(rows[0]);
  std::vector<Symbol> cells;
  for (std::uint32_t position = 0; position < predicate.arity; ++position) {
    cells.push_back(symbols.arguments(rows[random() % rows.size()])[position]);
    if (std::ranges::count(cells, cells.back()) > 1) {
      return {};
    }
  }
  const auto is_like = [&](Symbol row) { return std::ranges::is_permutation(symbols.arguments(row), cells); };
  return std::ranges::any_of(rows, is_like) ? Symbol() : symbols.atom(predicate, cells);
}

}  // namespace

Variation varied(const Variation& given, const Material& material, std::minstd_rand& random,
                 grounder::Context& context) {
  Variation variation = given;
  std::vector<Symbol> rows = widest_table(given, material, context.symbols);
  for (std::size_t changes = 1 + random() % 3; changes > 0 && rows.size() > 1; --changes) {
    if (const Symbol row = random() % 2 == 0 ? new_row(rows, random, context.symbols) : Symbol();
        !row.is_none()) {
      variation.added.push_back(rows.emplace_back(row));
    } else if (const std::size_t gone = random() % rows.size();
               rows.size() > 2 && std::ranges::count(variation.added, rows[gone]) == 0) {
      variation.removed.push_back(rows[gone]);
      rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(gone));
    }
  }
  const std::vector<ast::ConstantDefinition>& definitions = given.pairing->program.lowered.program.constants;
  const ast::ConstantDefinition* chosen =
      definitions.empty() ? nullptr : &definitions[random() % definitions.size()];
  if (chosen != nullptr && chosen->value.value.is_small_integer() && random() % 2 == 0 &&
      std::ranges::count(given.pairing->reference.lowered.program.constants, chosen->name,
                         &ast::ConstantDefinition::name) > 0) {
    const std::int64_t value = chosen->value.value.small_value();
    variation.constant = {chosen->name,
                          context.symbols.integer(value > 1 && random() % 2 == 0 ? value - 1 : value + 1)};
  }
  return variation;
}

}  // namespace hexane::analysis::mending
