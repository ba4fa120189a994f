#pragma once

#include <ostream>

#include "grounder/profile.hpp"

namespace hexane::tools {

/// Lists the statements that took longest to ground.
void print_profile(const grounder::Profile& profile, const grounder::SourceFiles& files, std::ostream& out);

}  // namespace hexane::tools
