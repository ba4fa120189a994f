#pragma once

#include <memory>

#include "grounder/constraints/constraint.hpp"
#include "grounder/lazy/body.hpp"

namespace hexane::grounder::lazy {

/// That of a `Constraint::atom`.
inline Member member_of(Symbol atom) {
  return static_cast<Member>(atom.small_value());
}

/// Gives the solver a propagator for a constraint that is kept back, and has about `size` instances.
///
/// When a member becomes true, joins start from it. They find the instances in which at most one other member
/// is not true yet, and make that one false. No violated instance is missed: the join from the last of its
/// members finds all others listed.
///
/// Once the joins have cost more than grounding would, and the instances fit, the solver gets them all after
/// all.
std::unique_ptr<Enforcer> make_enforcer(std::shared_ptr<const Body> body, double size,
                                        solver::Solver& solver);

}  // namespace hexane::grounder::lazy
