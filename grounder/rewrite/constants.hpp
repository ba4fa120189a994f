#pragma once

#include <unordered_map>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// The values of `#const`, `-c` and `#maxint`.
class Constants {
 public:
  /// Throws an `InputError` for a repeated, cyclic or undefined definition.
  Constants(const std::vector<ast::ConstantDefinition>& definitions, Context& context);

  /// Gives the parameter of a part its value, which hides any constant of that name.
  void bind(Name parameter, Symbol value) { entries_[parameter] = {.value = value}; }

  const SymbolTable& symbols() const { return symbols_; }

  /// The term with its constants replaced, or none if that makes it undefined.
  Symbol in_term(Symbol term, Location location);
  /// The same, but the atom's name stays.
  Symbol in_atom(Symbol atom, Location location);
  /// None if it is undefined. Throws an `InputError` if it has a variable, an interval or a pool.
  Symbol evaluate_term(const ast::Term& term);

 private:
  struct Entry {
    const ast::ConstantDefinition* definition = nullptr;
    Symbol value;
    bool is_being_evaluated = false;
  };

  Symbol value_of(Entry& entry);

  Symbol apply(Operator operation, Symbol a, Symbol b, Location location);

  SymbolTable& symbols_;
  Functions& functions_;
  Name max_int_;
  std::unordered_map<Name, Entry> entries_;
};

}  // namespace hexane::grounder
