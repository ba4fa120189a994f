#pragma once

#include "grounder/syntax/ast.hpp"
#include "hex/sources/registry.hpp"

namespace hexane::analysis {

/// Warns about a cell of a table that joins with nothing, but is nearly a value that it would join with. A
/// leave with a misspelt name is ignored in silence otherwise.
void warn_about_near_cells(const grounder::ast::Program& program, hex::SourceRegistry& sources);

}  // namespace hexane::analysis
