#pragma once

#include "solver/loops/loop_program.hpp"

namespace hexane::solver {

/// Where an atom only names a body and is read once, puts that body in its place. The answer sets stay the
/// same. Each support must list all its conditions, and nothing else may read the atoms.
///
/// An unfounded set has only true atoms. So with `ok :- t. t :- x, y.` and a false t, each loop nogood about
/// ok has "t is false". With `ok :- x, y.` it needs no literal for this rule if y is unfounded too.
/// Returns the supports whose bodies it has put in, each after those that it reads.
std::vector<std::uint32_t> unfold_definitions(LoopProgram& program);

}  // namespace hexane::solver
