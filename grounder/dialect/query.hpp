#pragma once

#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Gives a `#show` statement its term: the tuple of the positive atoms in its body.
ast::Statement as_query(ast::Statement statement, SymbolTable& symbols);

}  // namespace hexane::grounder
