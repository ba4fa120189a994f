#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "grounder/symbols/symbol.hpp"
#include "grounder/symbols/tuple_set.hpp"

namespace hexane::grounder {

/// Makes, reads, orders and prints symbols. Nothing here recurses, so terms may have any depth.
class SymbolTable {
 public:
  SymbolTable() { intern(""); }

  Name intern(std::string_view text);
  /// A new name for a predicate that is never shown: `stem`, with a number if that is taken.
  Name invent(const std::string& stem);
  bool is_invented(Name name) const { return std::ranges::binary_search(invented_, name); }
  std::string_view text(Name name) const { return texts_[static_cast<std::uint32_t>(name)]; }

  Symbol integer(std::int64_t value) {
    return Symbol::is_small(value) ? Symbol::small_integer(value) : large_integer(value);
  }
  std::int64_t value(Symbol integer) const {
    return integer.is_small_integer() ? integer.small_value()
                                      : large_values_[integer.payload() - Symbol::kFirstLargePayload];
  }

  /// A constant if there are no arguments. These must not lie in the table's own memory.
  Symbol function(Name name, Tuple arguments);
  Symbol atom(Signature signature, Tuple arguments) {
    return function(signature.name, arguments).negated_if(signature.is_negated);
  }

  /// Of a constant, function or string.
  Name name(Symbol symbol) const {
    return static_cast<Name>(symbol.is_function() ? cells_[symbol.payload()].word() >> 32U
                                                  : symbol.payload());
  }
  /// Empty for anything but a function. Valid until the next function is made.
  Tuple arguments(Symbol symbol) const {
    return symbol.is_function() ? arguments_at(symbol.payload()) : Tuple();
  }
  /// Of a constant or function.
  Signature signature(Symbol symbol) const {
    return {name(symbol), static_cast<std::uint32_t>(arguments(symbol).size()), symbol.is_negated()};
  }

  /// The order of terms, which is clingo's.
  std::strong_ordering compare(Symbol a, Symbol b) const {
    return a.is_small_integer() && b.is_small_integer() ? a.small_value() <=> b.small_value()
                                                        : compare_terms(a, b);
  }

  /// Appends the term as the parser reads it.
  void print(std::string& out, Symbol symbol) const;
  void print_atom(std::string& out, Signature signature, Tuple arguments) const;
  /// The same, but a theory atom looks as it is written.
  std::string to_string(Symbol symbol) const;
  /// As in `-p/2`.
  std::string to_string(Signature signature) const;

 private:
  Symbol large_integer(std::int64_t value);
  Tuple arguments_at(std::size_t start) const {
    return {cells_.data() + start + 1, static_cast<std::uint32_t>(cells_[start].word())};
  }
  std::strong_ordering compare_terms(Symbol a, Symbol b) const;
  void print_leaf(std::string& out, Symbol symbol) const;

  std::deque<std::string> texts_;
  solver::IndexTable text_table_;
  std::vector<Name> invented_;

  /// Each function is a word with its name and arity, and then its arguments.
  std::vector<Symbol> cells_;
  std::vector<std::size_t> function_starts_;
  solver::IndexTable function_table_;

  std::vector<std::int64_t> large_values_;
  solver::IndexTable large_table_;
};

}  // namespace hexane::grounder
