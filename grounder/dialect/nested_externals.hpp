#pragma once

#include <vector>

#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// An external atom in a condition or an aggregate. An ordinary atom takes its place there.
struct NestedExternal {
  /// `parameters` are those of the `#program` part, so that each step has atoms of its own.
  NestedExternal(ast::ExternalAtom its_atom, const std::vector<Name>& parameters, SymbolTable& symbols);

  ast::ExternalAtom atom;
  ast::Term proxy;
};

/// The rules that define the proxies of a statement.
std::vector<ast::Statement> define_proxies(const ast::Statement& statement,
                                           const std::vector<NestedExternal>& nested, SymbolTable& symbols);

}  // namespace hexane::grounder
