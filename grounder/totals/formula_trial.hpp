#pragma once

#include "grounder/instantiate/database.hpp"
#include "grounder/totals/formula_statement.hpp"
#include "grounder/totals/rewriting.hpp"

namespace hexane::grounder::totals {

/// Grounds `rewritten` with what it needs of `others`, of the program's facts and of the `earlier` atoms.
/// Returns whether its formulas mean what was written, and one of its sums has many values.
bool passes_trial(std::vector<ast::Statement> rewritten, std::vector<const ast::Statement*> others,
                  const ast::Program& program, const FormulaPredicates& predicates, const Database& earlier,
                  const Earlier& known, SourceAccess& sources);

}  // namespace hexane::grounder::totals
