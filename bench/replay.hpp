#pragma once

#include <string>
#include <vector>

namespace hexane::bench {

/// Records the decisions of a search on the program in `files`, and registers benchmarks that propagate them
/// again. Returns false, with a message on standard error, if the program has a mistake or needs no decision.
bool register_replay(const std::vector<std::string>& files);

}  // namespace hexane::bench
