#pragma once

#include <vector>

#include "grounder/ground_program.hpp"
#include "grounder/solving_steps/loops_across_steps.hpp"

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

/// Cuts a growing program into steps. A *step* is all that is added until a solver takes it.
class StepCutter {
 public:
  StepCutter(GroundProgram& program, AtomHistory& history) : program_(program), history_(history) {}

  /// Throws an `InputError` if the step closes a positive loop with earlier ones.
  void refuse_loops();
  GroundStep current_step() const;
  /// Settles its atoms. The `#external` atoms of the whole program are free, since each call assumes their
  /// values.
  void end_step();

 private:
  GroundProgram& program_;
  AtomHistory& history_;
  LoopsAcrossSteps loops_;
  // Where those of the current step begin.
  std::uint32_t first_rule_ = 0;
  std::size_t first_call_ = 0;
};

}  // namespace hexane::grounder
