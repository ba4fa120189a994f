#pragma once

#include <string>

#include "tests/reference/syntax.hpp"

namespace hexane::reference {

// Gringo 5 and HEX syntax. Statement i, counted from 0, is on line i + 1.
std::string to_text(const Program& program);

std::string to_text(const Atom& atom);

}  // namespace hexane::reference
