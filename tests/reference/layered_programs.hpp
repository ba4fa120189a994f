#pragma once

#include <cstdint>

#include "tests/reference/syntax.hpp"

namespace hexane::reference {

enum class Shape { kChain, kDiamond };

// A guess, and then layers that each get new values from a source over an earlier one. In a diamond, two
// layers read the guess and a third reads both.
Program random_layered_program(std::uint32_t seed, Shape shape);

}  // namespace hexane::reference
