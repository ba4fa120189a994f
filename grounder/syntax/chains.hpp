#pragma once

#include <vector>

#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Says the same without chains such as `1 < X <= 3`. A statement becomes several if its body has a chain
/// under `not`, one for each link that may be the first to fail.
void expand_chains(std::vector<ast::Statement>& statements, SymbolTable& symbols);

}  // namespace hexane::grounder
