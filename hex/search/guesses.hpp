#pragma once

#include <vector>

#include "hex/search/unit.hpp"
#include "solver/modes/guesses.hpp"

namespace hexane::hex {

/// The guesses are the atoms of choices and disjunctions, or in a program with neither, those under `not`.
/// The kind of a guess is its predicate, and its subjects are its arguments.
solver::Guesses describe_guesses(const Unit& unit, const grounder::SymbolTable& symbols);

}  // namespace hexane::hex
