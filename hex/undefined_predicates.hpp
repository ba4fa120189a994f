#pragma once

#include "grounder/syntax/ast.hpp"
#include "hex/sources/registry.hpp"

namespace hexane::hex {

/// Warns about each predicate that a body, a source or a `#show` reads and that nothing defines.
void warn_about_undefined_predicates(const grounder::ast::Program& program, SourceRegistry& sources);

}  // namespace hexane::hex
