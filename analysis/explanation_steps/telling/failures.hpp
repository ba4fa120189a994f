#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/explanation_steps/instances/matcher.hpp"
#include "analysis/explanation_steps/telling/folding.hpp"

namespace hexane::analysis::steps {

/// An instance that the grounder has not made, as far as it can be matched.
struct Failure {
  const Schema* schema = nullptr;
  Bindings bindings;
  /// The goal that fails. There is none if the body could hold, or if the search for it was too long.
  const Goal* goal = nullptr;
  /// Whether every instance with this head fails so, and not only the nearest.
  bool is_only = false;
  /// How much else it lacks; 0 if nothing.
  double distance = 0;
  /// The atoms that the goal needs, none of which is possible.
  std::optional<AtomPattern> needed;
};

/// The nearest few ways in which a rule fails to derive `atom`, the nearest first. There are none if its head
/// does not match.
std::vector<Failure> find_failures(Schemas::Head head, const AtomPattern& atom, Setting& setting);

/// The atoms that an aggregate without any tuple is nearest to getting one from.
std::optional<AtomPattern> find_needed_atoms(const Aggregate& aggregate, const Schema& schema,
                                             Bindings bindings, Setting& setting);

/// What follows "it needs", as in `3 < 2, which is false`. Requires a goal.
std::string describe_need(const Failure& failure, Setting& setting);

}  // namespace hexane::analysis::steps
