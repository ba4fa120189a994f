#pragma once

#include "analysis/costs/markers.hpp"
#include "analysis/costs/target.hpp"

namespace hexane::analysis {

/// Which instances may be violated.
enum class Leniency : bool {
  /// Those of constraints, bounds and `#edge`, and of the rules that derive atoms of the plan's predicates.
  kUsual,
  /// Also those of any rule that may act as a constraint, as `f :- bad, not f.` does.
  kAnyRule,
};

/// A program in which an instance may be violated at a cost of 1, and then has its marker. It has no other
/// costs.
///
/// A constraint derives its marker. A choice loses its bounds, and derives the marker if they are missed. Any
/// other rule may choose the marker where its body holds, and then does not apply.
grounder::ast::Program relaxed(grounder::ast::Program program, const Target& plan, Leniency leniency,
                               Markers& markers, Environment& environment);

}  // namespace hexane::analysis
