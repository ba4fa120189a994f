#pragma once

#include "grounder/tables/table.hpp"

namespace hexane::grounder {

/// Warns about the first cells of each column that are strings and were probably meant as numbers, and about
/// a last row with totals.
void warn_about_odd_cells(const Table& table, Context& context);

}  // namespace hexane::grounder
