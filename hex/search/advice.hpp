#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "grounder/ground_program.hpp"
#include "hex/search/unit.hpp"
#include "solver/search/domain_heuristic.hpp"

namespace hexane::hex {

/// clingo's `--heuristic=Domain`, `--dom-mod` and `--enum-mode=domRec`.
struct HeuristicOptions {
  /// Sets of atoms, in clingo's numbering. None of them means all atoms.
  enum AtomSet : std::uint8_t {
    kOnCycles = 1,
    kOnHeadCycles = 2,
    kInDisjunctions = 4,
    kWithCosts = 8,
    kShown = 16
  };
  /// Advice for whole sets of atoms. Any `#heuristic` overrides it.
  struct Default {
    solver::Advice::Modifier modifier{};
    std::int64_t value = 1;
    std::uint32_t atom_sets = 0;
  };

  bool is_on = false;
  std::optional<Default> by_default;
  /// After each answer set, exclude those that go against the advice in all that it does.
  bool lists_only_preferred = false;
};

/// In terms of the program's literals. It reads the rules.
std::vector<solver::Advice> collect_advice(const grounder::GroundProgram& program,
                                           const HeuristicOptions& options);

/// Makes the unit's solver follow it.
void pass_on(std::vector<solver::Advice> advice, Unit& unit);

}  // namespace hexane::hex
