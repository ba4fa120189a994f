#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "grounder/rewrite/constants.hpp"
#include "grounder/syntax/ast.hpp"
#include "grounder/syntax/visit.hpp"

// Questions about the terms of a statement, and changes to them.
namespace hexane::grounder::totals {

inline bool is_variable(const ast::Term& term, Name name) {
  return term.kind == ast::Term::Kind::kVariable && term.name == name;
}

template <typename Part>
bool mentions(const Part& part, Name variable) {
  return has_term(part, [&](const ast::Term& term) { return is_variable(term, variable); });
}

template <typename Part>
bool has_kind(const Part& part, ast::Term::Kind kind) {
  return has_term(part, [&](const ast::Term& term) { return term.kind == kind; });
}

template <typename Part>
bool has_generator(const Part& part) {
  return has_term(part, std::mem_fn(&ast::Term::is_generator));
}

ast::Term replaced(ast::Term term, Name variable, const ast::Term& value);

/// Whether the value of `term` tells that of `variable`, because it has it outside any arithmetic.
bool determines(const ast::Term& term, Name variable);

/// If `term` is `a * variable + b`, this is `a * value`.
std::optional<ast::Term> linear_part(const ast::Term& term, Name variable, const ast::Term& value);

/// False only if no instances of the two are equal.
bool may_be_equal(const ast::Term& left, const ast::Term& right, Constants& constants);

/// Those of an atom without a pool.
std::vector<ast::Term> arguments_of(const ast::Term& atom, const SymbolTable& symbols);

}  // namespace hexane::grounder::totals
