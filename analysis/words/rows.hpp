#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "analysis/words/atom_text.hpp"
#include "grounder/context.hpp"

namespace hexane::analysis {

/// The rows of `&csv` are facts of hidden predicates, which no reader should see.

/// Null if the name is not that of such a predicate.
const grounder::TableName* table_named(std::string_view name, const grounder::Context& context);
/// As in `leave.csv:3  Name North, Day 17`. There is no value if the atom is no row.
std::optional<std::string> row_line(grounder::Symbol atom, grounder::Location location,
                                    const grounder::Context& context);
/// Has `the row (Name North, Day 17) of leave.csv` for each row, and the names of files and columns for their
/// predicates.
std::string sentence_with_rows(std::string_view text, const grounder::Context& context);
/// Has each row as the `&csv` that the user wrote.
std::string rule_with_rows(std::string_view text, const grounder::Context& context);

}  // namespace hexane::analysis
