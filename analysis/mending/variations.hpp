#pragma once

#include <random>

#include "analysis/mending/example.hpp"

namespace hexane::analysis::mending {

/// An input like the given one. It has a few rows more or less in its widest predicate, which mostly relates
/// what the others list, and perhaps the next value of a constant.
Variation varied(const Variation& given, const Material& material, std::minstd_rand& random,
                 grounder::Context& context);

}  // namespace hexane::analysis::mending
