#pragma once

#include <set>

#include "grounder/syntax/ast.hpp"
#include "hex/sources/registry.hpp"

namespace hexane::hex {

/// Warns about each predicate that a body, a source or a `#show` reads and that nothing defines.
/// Those with a name in `given` come from outside.
void warn_about_undefined_predicates(const grounder::ast::Program& program, SourceRegistry& sources,
                                     const std::set<grounder::Name>& given = {});

}  // namespace hexane::hex
