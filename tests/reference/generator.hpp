#pragma once

#include <cstdint>

#include "tests/reference/features.hpp"
#include "tests/reference/input_problem.hpp"
#include "tests/reference/syntax.hpp"

// Seeded random programs. The same seed and features give the same program on every platform.
namespace hexane::reference {

// A safe program with a finite grounding, in which at most 11 atoms that are not facts can be derived.
Program random_program(std::uint32_t seed, const Features& features);

// The same with a domain of 4 or 5 atoms, which count towards the 11. No atom of the domain is written as a
// fact, but rules may derive them.
InputProblem random_input_problem(std::uint32_t seed, const Features& features);

// Keeps each allowed feature with some chance. A program with few features uses each of them more often.
Features random_features(std::uint32_t seed, Features allowed);

}  // namespace hexane::reference
