#pragma once

#include "analysis/explain/explain.hpp"
#include "analysis/words/phrasebook.hpp"

namespace hexane::analysis {

// The parts of `explain` that optimise.

/// Sets the optimum of a premise `kNotCheaper`, and reports it. Returns false if the search was cut short.
/// The premise then has a lower bound in its place, if one is known.
bool find_optimum(const grounder::ast::Program& program, Premise& premise, const Optimiser& optimise,
                  ExplanationListener& listener, const grounder::SymbolTable& symbols);

/// If the program has costs, replaces the explanation's counterexample by the best one, and compares it.
void add_costs(const grounder::ast::Program& program, const Denial& denial, const Optimiser& optimise,
               Phrasebook& phrasebook, Environment& environment, Explanation& explanation);

void answer_plan(const grounder::ast::Program& program, const Question& question, const Optimiser& optimise,
                 Phrasebook& phrasebook, Environment& environment, Explanation& explanation);

}  // namespace hexane::analysis
