#pragma once

#include "grounder/context.hpp"
#include "hex/sources/registry.hpp"
#include "solver/solver.hpp"

namespace hexane::analysis {

/// What every analysis works with.
struct Environment {
  grounder::Context& context;
  hex::SourceRegistry& sources;
  solver::Options options;
};

}  // namespace hexane::analysis
