#pragma once

#include <stop_token>
#include <vector>

#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Expands pools. One in an element repeats the element, and any other repeats the statement.
/// Pools in the literal of `literal : condition` stay, since their alternatives share the condition.
std::vector<ast::Statement> expand_pools(ast::Statement statement, const std::stop_token& stop);

std::vector<ast::Literal> expand_pools(ast::Literal literal, const std::stop_token& stop);

}  // namespace hexane::grounder
