#pragma once

#include <functional>
#include <vector>

#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {

/// Adds `rule` to `statements`, with a guard `not name(subject)` for each subject that might change its
/// instances: each of its `plain` atoms that `may_change`, and its `position` if one that it reads in bulk
/// may. The guards are `#external` atoms, so they are false until they get a rule.
void add_guarded(const hex::RuleAtoms& rule, std::size_t position, grounder::Name name,
                 const std::function<bool(const hex::WrittenAtom&, bool is_bulk)>& may_change,
                 grounder::SymbolTable& symbols, std::vector<grounder::ast::Statement>& statements);

}  // namespace hexane::analysis
