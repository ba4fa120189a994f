#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests/reference/answer_sets.hpp"

// Seeded random programs with the shapes of real ones. `random_program` mixes all constructs freely, and so
// almost never has the shape that a technique waits for.
namespace hexane::reference {

struct Puzzle {
  std::string text{};
  std::vector<AnswerSet> answer_sets{};
};

// Several sums over the same atoms, with equal weights, weights above the bound and repeated tuples.
Puzzle random_sums(std::uint32_t seed);
// A sum whose value is an argument of an atom, and is bounded or minimised.
Puzzle random_totals(std::uint32_t seed);
// Short constraints and cardinalities, so many that the search has conflicts.
Puzzle random_clauses(std::uint32_t seed);
// "There is a choice such that for all assignments", by saturation.
Puzzle random_saturation(std::uint32_t seed);
// Rules that join facts and guesses, with comparisons, recursion and variables that the head lacks.
Puzzle random_joins(std::uint32_t seed);
// Constraints on several guessed atoms, with negation, arithmetic and terms of all kinds.
Puzzle random_constraints(std::uint32_t seed);
// The ways to write "the next larger value", and some that only look like one.
Puzzle random_next_values(std::uint32_t seed);
// The walks of a robot. The answer sets come from a simulation.
Puzzle random_plans(std::uint32_t seed);

}  // namespace hexane::reference
