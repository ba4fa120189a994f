#pragma once

#include <optional>
#include <vector>

#include "grounder/instantiate/atom_history.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::grounder {

/// Finds a positive loop that a step closes by defining an earlier `#external` atom. The solver checks only
/// the loops within a step, so it would take the atoms of such a loop to support each other.
class LoopsAcrossSteps {
 public:
  /// Takes in the rules from `first_rule` on, and the calls from `first_call` on. Returns the origin of one
  /// that closes such a loop.
  std::optional<Origin> add_step(const GroundProgram& program, std::uint32_t first_rule,
                                 std::size_t first_call, const AtomHistory& history);

 private:
  /// From a head to an atom that it needs. Steps that rest on no external atom are left out.
  solver::Edges earlier_;
  std::vector<bool> may_rest_on_external_;  // by atom
};

}  // namespace hexane::grounder
