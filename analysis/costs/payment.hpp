#pragma once

#include <cstdint>
#include <vector>

#include "analysis/explanation_steps/step.hpp"

namespace hexane::analysis {

/// One tuple that an answer set pays for, with the first instance of a weak constraint that gives it.
struct Payment {
  /// It has no text.
  Step instance;
  std::int64_t weight = 0;
  std::int64_t priority = 0;
  /// The weight, the priority and the terms, as one term.
  grounder::Symbol tuple;
};

/// How one set of atoms becomes another.
struct Difference {
  std::vector<grounder::Symbol> add;
  std::vector<grounder::Symbol> remove;
  /// If false, there may or may not be a smaller one.
  bool is_least = false;
};

/// The costs of an answer set. They are by priority, the highest first.
struct Bill {
  std::vector<std::int64_t> costs;
  std::vector<std::int64_t> priorities;
  /// Whether the costs are proved to be the least.
  bool is_proved = false;
  std::vector<Payment> paid;
};

}  // namespace hexane::analysis
