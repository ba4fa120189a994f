#pragma once

#include <span>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder::theory {

/// Turns each flat list of operators and operands in `term` into a tree.
ast::Term with_operators_applied(ast::Term term, std::span<const ast::Theory::Operator> operators,
                                 Context& context);

/// Makes the operators inside the name of an integer variable, as in `start(J,S+1)`, the grounder's
/// arithmetic.
ast::Term with_arithmetic_in_names(ast::Term term, const SymbolTable& symbols);

/// That of a built-in operator with so many operands, if it has one.
std::optional<Operator> arithmetic_of(std::string_view name, std::size_t operands);

}  // namespace hexane::grounder::theory
