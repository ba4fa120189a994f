#pragma once

#include <cstdint>
#include <string>

#include "tests/reference/answer_sets.hpp"
#include "tests/reference/features.hpp"

namespace hexane::reference {

struct QueryProgram {
  Program program{};
  // The `#subprogram` blocks.
  std::string blocks{};
  std::vector<AnswerSet> answer_sets{};
};

enum class QueryReach { kStratified, kCyclicAndNested };

// Guesses, and rules with queries on a random subprogram that has some of `features`.
QueryProgram random_query_program(std::uint32_t seed, Features features, QueryReach reach);

}  // namespace hexane::reference
