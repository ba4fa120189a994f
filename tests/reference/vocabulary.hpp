#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace hexane::reference {

// Holds for 1..largest_value, by facts alone.
constexpr const char* kRangePredicate = "dom";
// Receives the values of assignments and of &count. They flow into no other atom, which keeps grounding
// finite.
constexpr const char* kResultPredicate = "n";
constexpr const char* kEdgePredicate = "edge";

struct Predicate {
  std::string name;
  std::size_t arity = 0;
};

// The names that one random program uses.
struct Vocabulary {
  // For heads and bodies.
  std::vector<Predicate> derived{};
  // For bodies: what #external declares or an input problem gives.
  std::vector<Predicate> inputs{};
  int largest_value = 2;
  bool has_edges = false;
  bool has_results = false;
  // Lets inputs occur in heads too, and rules out facts that could lie in the domain.
  bool is_for_input_problem = false;
};

}  // namespace hexane::reference
