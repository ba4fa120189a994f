#pragma once

#include <vector>

#include "analysis/suggestions/suggestion.hpp"

namespace hexane::analysis {

/// Changes the text of a table that `&csv` reads. Neither `old_row` nor `new_row` need be there, and a new
/// row has empty cells in the columns that the program does not read. `prepared` has the rows as facts.
///
/// Where the file is read in two ways, or a value cannot be written as a cell, the edit has no patch. The
/// result is then one that no patch of a table takes.
std::vector<Rewrite> rewrite_row(Symbol old_row, Symbol new_row, const grounder::ast::Program& prepared,
                                 const grounder::Context& context);

inline bool is_row(Symbol atom, const grounder::Context& context) {
  return context.tables.contains(context.symbols.name(atom));
}

}  // namespace hexane::analysis
