#pragma once

#include <ostream>

#include "hex/units/evaluation_graph.hpp"

namespace hexane::tools {

/// Lists each unit with its predecessors and statements.
void print_units(const hex::EvaluationGraph& graph, const grounder::Context& context, std::ostream& out);

/// The same as a DOT graph.
void draw_units(const hex::EvaluationGraph& graph, const grounder::Context& context, std::ostream& out);

}  // namespace hexane::tools
