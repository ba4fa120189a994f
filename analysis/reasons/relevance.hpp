#pragma once

#include <cstdint>
#include <vector>

#include "grounder/ground_program.hpp"

namespace hexane::analysis {

/// What can make a ground program inconsistent.
///
/// Only a constraint, or a cycle through `not` or a source, can lose all answer sets. The rules that none
/// of these depends on extend any answer set of the rest, so they cannot matter.
struct Relevance {
  static constexpr std::uint32_t kIrrelevant = ~0U;

  /// By atom. Atoms in different parts share no rule, so a minimal reason lies within one part.
  std::vector<std::uint32_t> parts;
  /// The atoms on cycles through `not` or a source.
  std::vector<solver::Variable> fragile_atoms;
};

/// Removes the rules, calls and inputs that cannot matter. An input that is removed gets the literal
/// `kFalse`.
Relevance keep_relevant(grounder::GroundProgram& program);

}  // namespace hexane::analysis
