#pragma once

#include "grounder/constraints/constraint.hpp"

namespace hexane::grounder::integers {

/// A cycle of differences is added up for the reader.
ConstraintKind::Wording describe_clash(std::span<const Symbol> clash, const SymbolTable& symbols);
/// If the clash is a cycle of differences: its positions in the order in which a reader adds them up.
std::vector<std::size_t> reading_order(std::span<const Symbol> clash, const SymbolTable& symbols);
/// "s(2) must be at least s(1) + 61"
std::string describe_demand(Symbol instance, const SymbolTable& symbols);

}  // namespace hexane::grounder::integers
