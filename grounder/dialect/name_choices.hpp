#pragma once

#include <optional>
#include <set>
#include <vector>

#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// A variable in the place of a predicate's name.
struct NameVariable {
  Name name{};
  Location location;
};

/// Finds, before grounding, all names that such a variable can stand for.
class NameChoices {
 public:
  NameChoices(ast::Program& program, const SymbolTable& symbols, bool has_all_facts);

  /// `scope` is what can bind the variable. Throws an `InputError` if it is unsafe, or has no known range.
  std::set<Name> of(const NameVariable& variable, const ast::Body& scope) const;
  /// Returns whether the statements define a predicate that none did before.
  bool note_definitions(const std::vector<ast::Statement>& statements);

 private:
  void note_terms(ast::Statement& statement);
  void note_constants(const ast::Term& term, bool is_atom);
  void note_constants(Tuple terms);
  std::set<Name> predicates_like(const ast::Literal& atom) const;
  std::optional<std::set<Name>> column_of(Name variable, const ast::Term& atom) const;

  const ast::Program& program_;
  const SymbolTable& symbols_;
  bool has_all_facts_;
  std::set<Signature> derived_;
  std::set<Signature> defined_;
  std::set<Name> constants_;
  /// Those of `#const`.
  std::set<Name> replaced_;
  bool may_invent_names_ = false;
};

}  // namespace hexane::grounder
