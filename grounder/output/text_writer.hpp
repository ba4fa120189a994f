#pragma once

#include <ostream>

#include "grounder/ground_program.hpp"
#include "grounder/symbols/symbol_table.hpp"

namespace hexane::grounder {

/// Prints a ground program as rules that read back to the same answer sets.
/// Auxiliary atoms get a name that the program does not use, and are hidden.
void write_text(const GroundProgram& program, const SymbolTable& symbols, std::ostream& out);

}  // namespace hexane::grounder
