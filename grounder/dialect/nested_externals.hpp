#pragma once

#include <vector>

#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Replaces each external atom in a condition or an aggregate by an ordinary atom, its *proxy*, and adds the
/// rule that defines this. The statements have no chains.
void name_nested_externals(std::vector<ast::Statement>& statements, SymbolTable& symbols);

}  // namespace hexane::grounder
