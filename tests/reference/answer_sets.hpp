#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "tests/reference/syntax.hpp"

namespace hexane::reference {

// The cost at each priority, highest priority first, without zero entries.
using Cost = std::map<std::int64_t, std::int64_t, std::greater<>>;

struct AnswerSet {
  // Sorted as strings, each symbol once.
  std::vector<std::string> shown{};
  Cost cost{};

  // An order for sorting; it says nothing about which is better.
  auto operator<=>(const AnswerSet&) const = default;
};

// One entry per answer set, sorted, so entries repeat if #show hides their differences. Tries every
// interpretation, then every proper subset. Throws TooLarge if that is out of reach.
std::vector<AnswerSet> answer_sets(const Program& program);

bool has_answer_set(const Program& program);

bool is_cheaper(const Cost& left, const Cost& right);

// Those that no other is cheaper than, in the same order.
std::vector<AnswerSet> optimal_answer_sets(std::vector<AnswerSet> candidates);

}  // namespace hexane::reference
