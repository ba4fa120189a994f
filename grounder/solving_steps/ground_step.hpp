#pragma once

#include <vector>

#include "grounder/ground_program.hpp"

namespace hexane::grounder {

/// The rules that a solver has yet to hear of, as a program of their own. Its size does not depend on the
/// earlier steps.
struct GroundStep {
  /// Its first atoms are the new ones, in order, and the `earlier_atoms` follow. Those that have no rule
  /// here, and may yet be true, are free `#external` atoms.
  GroundProgram program;
  solver::Variable new_atoms = 0;
  /// As the whole program numbers them.
  std::vector<Literal> earlier_atoms;
};

}  // namespace hexane::grounder
