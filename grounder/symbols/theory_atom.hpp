#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "grounder/symbols/symbol_table.hpp"

namespace hexane::grounder {

/// A ground theory atom is one term, `&(name, elements, guard)`, so that rules can derive it and explanations
/// can cite it. `&sum { x; 2*y } <= 3` is `&(sum, ((x,), (*(2,y),)), <=(3))`. Without a guard, that is `()`.
///
/// An operator is a function with its own text as the name, and sets and lists are functions named `{}` and
/// `[]`. An element whose condition is no fact is `:(terms, indicator)`. The *indicator* is an integer
/// variable, which is 1 if the condition holds and 0 otherwise.
struct TheoryAtom {
  static constexpr std::string_view kFunction = "&";
  static constexpr std::string_view kConditional = ":";
  /// `&#on { indicator } = 1` and `= 0` are the constraints that give an indicator its value.
  static constexpr std::string_view kIndicator = "#on";

  struct Element {
    std::vector<Symbol> terms;
    /// None if the element always counts.
    Symbol indicator;
  };

  /// Equal elements count once.
  static TheoryAtom of(Symbol atom, const SymbolTable& symbols);
  static std::vector<Element> elements_of(Symbol list, const SymbolTable& symbols);
  /// Each element is a tuple, or the conditional form of one.
  static Symbol list_of(std::vector<Symbol> elements, SymbolTable& symbols);
  /// `comparison` is empty if there is no guard.
  static Symbol make(Symbol name, Symbol list, std::string_view comparison, Symbol bound,
                     SymbolTable& symbols);

  Symbol name;
  std::vector<Element> elements;
  std::string_view comparison;
  Symbol bound;
};

/// The names of hidden predicates whose one argument is a theory atom start with these.
namespace theory_predicates {
/// Whether a built-in atom in a body holds.
inline constexpr std::string_view kTruth = "&truth";
/// The atoms and the directives that a `#theory` has declared.
inline constexpr std::string_view kDeclared = "&atom";
inline constexpr std::string_view kDirective = "&directive";
}  // namespace theory_predicates

inline constexpr std::string_view kOperatorCharacters = "/!<=>+-*\\?&@|:;~^.";

inline bool is_theory_operator(std::string_view name) {
  return name == "not" ||
         (!name.empty() && name.find_first_not_of(kOperatorCharacters) == std::string_view::npos);
}

/// A term with its operators between the operands.
std::string theory_term_text(Symbol term, const SymbolTable& symbols);
/// As it is written. `condition_of` gives the text for an indicator.
std::string theory_atom_text(Symbol atom, const SymbolTable& symbols,
                             const std::function<std::string(Symbol)>& condition_of = {});
/// The same for an atom that is taken apart, if it is a theory atom or one of `theory_predicates`.
std::optional<std::string> theory_atom_text(Name name, Tuple arguments, const SymbolTable& symbols);

}  // namespace hexane::grounder
