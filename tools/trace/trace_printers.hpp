#pragma once

#include <optional>
#include <ostream>
#include <string>

#include "analysis/trace/trace.hpp"
#include "grounder/context.hpp"
#include "tools/printers/statistics.hpp"

namespace hexane::tools {

/// For the terminal: the trail, and for each conflict its resolution steps, learned nogood and backjump.
void print_trace(const analysis::Trace& trace, std::ostream& out);

/// The same from one event on, with a sentence for each implied literal.
void print_events(const analysis::Trace& trace, std::size_t first, std::ostream& out);
/// Says why a literal is true.
std::string describe_node(const analysis::Trace& trace, const analysis::Trace::Node& node);
/// The first few.
std::string instances_of(const analysis::Trace::Nogood& nogood);

void print_trace_json(const analysis::Trace& trace, const std::optional<Statistics>& statistics,
                      std::ostream& out);

/// One page that needs no other file. Graphviz lays out its graphs.
std::string trace_page(const analysis::Trace& trace, const grounder::Context& context);

}  // namespace hexane::tools
