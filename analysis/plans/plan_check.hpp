#pragma once

#include <optional>
#include <vector>

#include "analysis/costs/optimiser.hpp"
#include "analysis/costs/payment.hpp"
#include "analysis/input/environment.hpp"

namespace hexane::analysis {

class Phrasebook;

/// What is wrong with a *plan*: for each predicate that it mentions, its atoms are true and all others false.
struct PlanCheck {
  /// Whether an answer set agrees with it. There is no value if the search was cut short.
  std::optional<bool> is_consistent;
  /// Whether no search was cut short.
  bool is_complete = false;
  /// If one agrees: the best of those, and what it shows.
  Bill bill;
  std::vector<grounder::Symbol> shown;

  /// Otherwise: a least set of instances without which one would agree. They have no text.
  std::vector<Step> violations;
  /// The atoms of the plan that no rule can derive, whatever is violated.
  std::vector<grounder::ast::Fact> underivable;
  /// To an answer set that differs least from the plan, if there is any.
  std::optional<Difference> nearest;
};

PlanCheck check_plan(const std::vector<grounder::ast::Fact>& plan, const grounder::ast::Program& program,
                     const Optimiser& optimise, Phrasebook& phrasebook, Environment& environment);

}  // namespace hexane::analysis
