#pragma once

#include <string>

#include "analysis/trace/trace.hpp"

namespace hexane::tools {

enum class Sheet : bool { kSolution, kExam };

/// A conflict's graph for LaTeX, which needs only the package tikz. Graphviz lays it out. An exam has blanks
/// for the implied literals and for the analysis.
std::string conflict_in_tikz(const analysis::Trace& trace, std::size_t index, Sheet sheet);

}  // namespace hexane::tools
