#pragma once

#include <map>
#include <vector>

#include "tests/reference/formula.hpp"
#include "tests/reference/terms.hpp"

namespace hexane::reference {

// Each distinct tuple of an aggregate, with the conditions of which one must hold for it to count.
using GroundElements = std::map<Tuple, std::vector<Formula>>;

// The aggregate without its sign, once for each choice of values of its guards.
std::vector<Formula> aggregate_formulas(const Aggregate& aggregate, const GroundElements& elements,
                                        const Binding& binding);

}  // namespace hexane::reference
