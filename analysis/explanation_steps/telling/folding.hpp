#pragma once

#include <compare>
#include <string>
#include <vector>

#include "grounder/symbols/symbol_table.hpp"

namespace hexane::analysis {

/// An atom in which an argument may be none, which stands for any term.
struct AtomPattern {
  static AtomPattern of(grounder::Symbol atom, const grounder::SymbolTable& symbols) {
    const grounder::Tuple arguments = symbols.arguments(atom);
    return {symbols.signature(atom), {arguments.begin(), arguments.end()}};
  }

  bool is_ground() const;
  std::string text(const grounder::SymbolTable& symbols) const;
  friend auto operator<=>(const AtomPattern&, const AtomPattern&) = default;

  grounder::Signature predicate;
  std::vector<grounder::Symbol> arguments;
};

/// Atoms that are written as one, such as `cell(1..9,1..9)`.
struct Fold {
  std::string text;
  /// The position of its first atom, and how many it has.
  std::size_t first = 0;
  std::size_t size = 1;
};

/// Joins runs of three or more integers into intervals. The folds are in the order of their first atoms.
std::vector<Fold> fold(const std::vector<AtomPattern>& atoms, const grounder::SymbolTable& symbols);

/// As in `a, b and c`, or `a, b and 7 more`.
std::string listed(const std::vector<Fold>& folds, std::size_t most = 4);
std::string listed(const std::vector<grounder::Symbol>& atoms, const grounder::SymbolTable& symbols);

/// A term as a reader would write it: a string has no quotes.
std::string spelled(grounder::Symbol value, const grounder::SymbolTable& symbols);
/// As in `1..37 and 39..45`.
/// Names are in the order of their spelling's distance from `wanted`, if that is given.
std::string listed_values(std::vector<grounder::Symbol> values, const grounder::SymbolTable& symbols,
                          grounder::Symbol wanted = {});
/// How far apart the spellings of two names or strings are. It is 0 for any other terms.
std::size_t spelling_distance(grounder::Symbol one, grounder::Symbol other,
                              const grounder::SymbolTable& symbols);

}  // namespace hexane::analysis
