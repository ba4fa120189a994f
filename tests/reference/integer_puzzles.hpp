#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "tests/reference/puzzles.hpp"

// Seeded random programs with integer variables. Their answers come from trying every assignment with every
// set of atoms.
namespace hexane::reference {

struct IntegerPuzzle {
  static constexpr int kInputs = 3;

  // It reads the facts `in(0)`, `in(1)` and `in(2)`, also in the conditions of elements.
  std::string rules{};
  // Bit k of an input says whether `in(k)` is given.
  unsigned input = 0;
  // With only `&diff`, an answer set comes once. It then has its `dl` atoms only if `has_least_values`.
  bool has_only_differences = false;
  bool has_least_values = false;
  std::function<std::vector<AnswerSet>(unsigned input)> answers{};

  static std::string facts(unsigned input);
};

IntegerPuzzle random_integers(std::uint32_t seed);
// One of those that is not only about differences.
Puzzle random_assignments(std::uint32_t seed);
// Totals that are added, divided, compared with each other, and put under `#min` and `#max`.
Puzzle random_formulas(std::uint32_t seed);

}  // namespace hexane::reference
