#pragma once

#include <cstdint>
#include <vector>

#include "grounder/ground_program.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::analysis {

/// What depends on what in a ground program, whatever the sign.
///
/// Atoms are the first nodes; rules and calls follow. The heads of a disjunction depend on each other.
struct Dependencies {
  explicit Dependencies(const grounder::GroundProgram& program);

  std::uint32_t node_count;
  /// An edge leads to what a node depends on.
  solver::Edges edges;
  std::vector<std::uint32_t> constraints;
  /// By node. No edge leads to a higher one.
  std::vector<std::uint32_t> components;
  /// The atoms on cycles through `not` or a source.
  std::vector<solver::Variable> fragile_atoms;
};

}  // namespace hexane::analysis
