#pragma once

#include "grounder/syntax/ast.hpp"
#include "hex/sources/source.hpp"

namespace hexane::hex {

/// The source's properties, with those that are written after the atom, as in `&g[p](X)<monotonic p>`.
/// Throws an `InputError` for a tag that it does not know.
Properties properties_of(const grounder::ast::ExternalAtom& atom, const Declaration& declaration,
                         const grounder::SymbolTable& symbols);

}  // namespace hexane::hex
