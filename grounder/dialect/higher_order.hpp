#pragma once

#include <optional>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// The variable that stands for the name of a higher-order atom. The parser makes it the atom's name.
std::optional<Name> name_variable(const ast::Term& atom, const SymbolTable& symbols);

bool has_higher_order_atoms(const ast::Program& program, const SymbolTable& symbols);

/// Replaces each statement with higher-order atoms by a copy for each name that a variable can stand for.
/// `has_all_facts` is false if more facts may come from elsewhere.
void expand_higher_order_atoms(ast::Program& program, Context& context, bool has_all_facts);

}  // namespace hexane::grounder
