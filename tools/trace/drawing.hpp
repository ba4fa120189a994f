#pragma once

#include <string>

#include "analysis/trace/trace.hpp"

namespace hexane::tools {

/// A picture of conflict `index` in DOT, with its UIPs, its cut and a legend.
std::string draw_conflict(const analysis::Trace& trace, std::size_t index);

/// A graph without marks, for a page to add them. The node at position 7 of the trail has the id `n7`, and
/// its edge to the next one has `e7-8`.
std::string draw_plain(const analysis::Trace& trace, const analysis::Trace::Graph& graph,
                       const analysis::Trace::Conflict* conflict);

}  // namespace hexane::tools
