#include "analysis/reasons/dependencies.hpp"

namespace hexane::analysis {
namespace {

void add_rule(const grounder::Rule& rule, Dependencies& graph, solver::Edges& nonmonotone_edges) {
  if (rule.is_choice && rule.body.empty()) {
    return;
  }
  const std::uint32_t node = graph.node_count++;
  if (rule.head.empty()) {
    graph.constraints.push_back(node);
  }
  for (const grounder::Literal head : rule.head) {
    graph.edges.emplace_back(head.variable(), node);
    if (!rule.is_choice && rule.head.size() > 1) {
      graph.edges.emplace_back(node, head.variable());
    }
  }
  for (const grounder::Literal literal : rule.body) {
    graph.edges.emplace_back(node, literal.variable());
    if (!literal.is_positive()) {
      nonmonotone_edges.push_back(graph.edges.back());
    }
  }
}

}  // namespace

Dependencies::Dependencies(const grounder::GroundProgram& program) : node_count(program.atom_count) {
  solver::Edges nonmonotone_edges;
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    add_rule(program.rules[index], *this, nonmonotone_edges);
  }
  for (const grounder::SourceCall& call : program.calls) {
    const std::uint32_t node = node_count++;
    for (const grounder::SourceCall::Output& output : call.outputs) {
      edges.emplace_back(output.replacement.variable(), node);
    }
    for (const grounder::NamedLiteral& input : call.input_atoms) {
      if (input.literal != grounder::kTrue) {
        nonmonotone_edges.push_back(edges.emplace_back(node, input.literal.variable()));
      }
    }
  }

  if (!program.constraints.empty()) {
    constraints.push_back(node_count++);
    for (const grounder::Constraint& other : program.constraints) {
      if (other.condition.variable() != 0) {
        edges.emplace_back(constraints.back(), other.condition.variable());
      }
    }
  }
  components = solver::strong_components(node_count, edges).of_node;
  std::vector<bool> is_fragile(node_count);
  for (const auto& [from, to] : nonmonotone_edges) {
    if (components[from] == components[to]) {
      is_fragile[components[from]] = true;
    }
  }
  for (solver::Variable atom = 1; atom < program.atom_count; ++atom) {
    if (is_fragile[components[atom]]) {
      fragile_atoms.push_back(atom);
    }
  }
}

}  // namespace hexane::analysis
