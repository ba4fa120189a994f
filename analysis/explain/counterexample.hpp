#pragma once

#include "analysis/explain/explain.hpp"

namespace hexane::analysis {

/// Requires that `program` has an answer set with the denial of the question's premise.
Counterexample find_counterexample(const grounder::ast::Program& program, const Denial& denial,
                                   const Question& question, Environment& environment,
                                   const KeptGrounding* kept);

}  // namespace hexane::analysis
