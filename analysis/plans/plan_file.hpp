#pragma once

#include <string>
#include <vector>

#include "analysis/input/environment.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::analysis {

/// Reads atoms, as facts or as an answer set prints them, with the constants of `program`. Throws an
/// `InputError` for anything else, for no atom at all, and for a predicate that the program never mentions.
std::vector<grounder::ast::Fact> read_plan(std::string name, std::string text,
                                           const grounder::ast::Program& program, Environment& environment);

}  // namespace hexane::analysis
