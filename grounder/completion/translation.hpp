#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "grounder/completion/clark.hpp"
#include "solver/loops/minimality_check.hpp"
#include "solver/loops/unfounded_sets.hpp"
#include "solver/preprocess/load.hpp"

namespace hexane::grounder {

/// The literals that one solver has for a source call, in the order of `SourceCall`'s lists.
struct CallLiterals {
  std::uint32_t call = 0;
  std::vector<Literal> inputs;
  std::vector<Literal> outputs;
};

/// A minimality check whose tester has yet to be told what the sources on its cycles do.
struct OpenMinimalityCheck {
  std::unique_ptr<solver::MinimalityCheck> check;
  std::vector<CallLiterals> calls;
};

struct Translation {
  /// From the program's literals to the solver's.
  solver::LiteralMap image;
  /// For the caller to add to the solver, after its check of the replacement atoms.
  std::vector<OpenMinimalityCheck> minimality_checks;
};

/// What a solver has from the earlier steps of a program.
struct EarlierSteps {
  std::vector<solver::KnownVariable> atoms;
  /// Its propagator for loop nogoods, once it has one.
  solver::UnfoundedSets* unfounded_sets = nullptr;
};

/// Gives a solver the completion nogoods of a program, and the propagator for its loop nogoods.
Translation translate(const GroundProgram& program, solver::Solver& solver, Tracing tracing,
                      EarlierSteps& earlier);

}  // namespace hexane::grounder
