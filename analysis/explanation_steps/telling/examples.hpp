#pragma once

#include <optional>
#include <set>
#include <vector>

#include "analysis/explanation_steps/proof/trail.hpp"

namespace hexane::analysis::steps {

/// A statement, and one instance that stands for all of it.
struct Example {
  /// In the order in which they are told.
  enum class Part : std::uint8_t { kPreparation, kGuess, kDefinition, kConstraint };

  const Schema* schema = nullptr;
  Part part = Part::kDefinition;
  std::optional<InstanceId> instance;
  /// Whether there are constraints, and none of them depends on it.
  bool is_remote = false;
  std::set<Signature> reads;
  std::set<Signature> derives;
};

/// Examples of the `rules`, and of the guesses that they read. The instances have atoms in common where they
/// can, and a rule comes after those that it reads, but for cycles.
std::vector<Example> choose_examples(const std::set<Location>& rules, const Trail& trail);

}  // namespace hexane::analysis::steps
