#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "tools/printers/json_writer.hpp"
#include "tools/trace/trace_printers.hpp"

namespace hexane::tools {
namespace {

using analysis::Trace;

void print_node(const Trace& trace, const Trace::Node& node, JsonWriter& json) {
  json.begin_object(JsonWriter::Layout::kInline);
  node.literal ? json.key("Literal").string(trace.text(*node.literal)) : json.key("Literal").null();
  json.key("Level").count(node.level);
  if (node.nogood) {
    const Trace::Nogood& nogood = trace.nogoods[*node.nogood];
    std::vector<std::string> literals;
    std::ranges::for_each(nogood.literals,
                          [&](solver::Literal literal) { literals.push_back(trace.text(literal)); });
    json.key("Nogood").strings(literals);
    json.key("Reason").string(nogood.label);
    json.key("Origin").string(nogood.origin);
  } else {
    std::ranges::for_each(std::array{"Nogood", "Reason", "Origin"},
                          [&](const char* key) { json.key(key).null(); });
  }
  json.end();
}

void print_conflict(const Trace& trace, const Trace::Conflict& conflict, JsonWriter& json) {
  const auto literals_of = [&](const std::vector<std::uint32_t>& nodes) {
    std::vector<std::string> texts;
    std::ranges::for_each(nodes, [&](std::uint32_t node) {
      texts.push_back(trace.text(conflict.graph.nodes[node].literal.value()));
    });
    return texts;
  };
  json.begin_object();
  json.key("Level").count(conflict.level);
  json.key("Learned").strings(literals_of(conflict.learned));
  json.key("Backjump").count(conflict.backjump);
  json.key("Resolved").strings(literals_of(conflict.pivots));
  json.key("UIPs").strings(literals_of(conflict.implication_points));
  json.key("Nodes").begin_array();
  std::ranges::for_each(conflict.graph.nodes,
                        [&](const Trace::Node& node) { print_node(trace, node, json); });
  json.end();
  json.key("Edges").begin_array(JsonWriter::Layout::kInline);
  for (std::size_t node = 0; node < conflict.graph.causes.size(); ++node) {
    for (const std::uint32_t cause : conflict.graph.causes[node]) {
      json.begin_array(JsonWriter::Layout::kInline);
      json.count(cause);
      json.count(node);
      json.end();
    }
  }
  json.end();
  json.end();
}

}  // namespace

void print_trace_json(const Trace& trace, const std::optional<Statistics>& statistics, std::ostream& out) {
  JsonWriter json(out);
  json.begin_object();
  json.key("Result").string(trace.result_name());
  json.key("Conflicts").begin_array();
  std::ranges::for_each(trace.conflicts,
                        [&](const Trace::Conflict& conflict) { print_conflict(trace, conflict, json); });
  json.end();
  if (statistics) {
    print_statistics(*statistics, json);
  }
  json.end();
}

}  // namespace hexane::tools
