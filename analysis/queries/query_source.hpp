#pragma once

#include <memory>

#include "analysis/queries/subprograms.hpp"

namespace hexane::analysis {

/// Lets the sources of `environment`, which must outlive their use, answer the query atoms of `program`.
/// Returns its subprograms, which are taken out of it.
std::shared_ptr<Subprograms> enable_queries(grounder::ast::Program& program, Environment& environment);

}  // namespace hexane::analysis
