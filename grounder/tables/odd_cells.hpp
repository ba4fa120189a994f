#pragma once

#include "grounder/tables/table.hpp"

namespace hexane::grounder {

/// Warns about the first cell of each column that is a string and was probably meant as a number, and about a
/// last row with totals.
void warn_about_odd_cells(const Table& table, Context& context);

}  // namespace hexane::grounder
