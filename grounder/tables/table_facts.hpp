#pragma once

#include <string>

#include "grounder/context.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Adds `predicate(Row, Cell...)` for each row of a table without a header.
void add_rows_as_facts(const std::string& predicate, const std::string& path, ast::Program& program,
                       Context& context);

/// Replaces each `&csv` whose inputs are written out by an ordinary atom, and adds the rows as its facts. So
/// they get the grounder's indexes, and an explanation can blame them.
void turn_tables_into_facts(ast::Program& program, Context& context);

}  // namespace hexane::grounder
