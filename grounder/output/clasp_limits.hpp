#pragma once

#include <map>

#include "grounder/context.hpp"
#include "grounder/ground_program.hpp"

namespace hexane::grounder {

/// Finds the numbers of a ground program that hexane reads back, but clasp and clingo do not.
class ClaspLimits {
 public:
  /// For rules that the program no longer has.
  void check_rules(const RuleList& rules);
  /// Costs that are too large only together are reported at `first_cost`.
  void warn(const GroundProgram& program, Location first_cost, Context& context);

 private:
  /// The first sum of weights that is too large.
  std::map<Origin, Weight> heavy_sums_;
};

}  // namespace hexane::grounder
