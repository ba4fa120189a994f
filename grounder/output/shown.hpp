#pragma once

#include <string>

#include "grounder/ground_program.hpp"
#include "grounder/symbols/symbol_table.hpp"

namespace hexane::grounder {

/// A symbol that is shown in the answer sets that satisfy `literal`.
struct ShownSymbol {
  void print(std::string& out, const SymbolTable& symbols) const {
    if (extension == nullptr) {
      symbols.print(out, term);
    } else {
      symbols.print_atom(out, extension->signature, extension->arguments(row));
    }
  }

  Symbol as_term(SymbolTable& symbols) const {
    return extension == nullptr ? term : symbols.atom(extension->signature, extension->arguments(row));
  }

  Literal literal;
  /// An atom is a row of its extension, and is never made into a term.
  const Extension* extension = nullptr;
  Row row = 0;
  Symbol term;
};

/// The atom that `total` stands for when its parts add up to `sum`.
inline Symbol atom_of(const Total& total, Weight sum, SymbolTable& symbols) {
  std::vector<Symbol> arguments = total.key;
  arguments.insert(arguments.begin() + static_cast<std::ptrdiff_t>(total.position), symbols.integer(sum));
  return symbols.function(total.predicate, arguments);
}

/// Leaves out `GroundProgram::totals`.
template <typename Visit>
void for_each_shown(const GroundProgram& program, Visit&& visit) {
  for (const Extension& extension : program.extensions) {
    for (Row row = 0; extension.is_shown && row < extension.size; ++row) {
      visit(ShownSymbol{.literal = extension.literal(row), .extension = &extension, .row = row});
    }
  }
  for (const auto& [term, literal] : program.shown_terms) {
    visit(ShownSymbol{.literal = literal, .term = term});
  }
}

}  // namespace hexane::grounder
