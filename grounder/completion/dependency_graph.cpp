#include "grounder/completion/dependency_graph.hpp"

#include <algorithm>

#include "solver/support/strong_components.hpp"

namespace hexane::grounder {

DependencyGraph::DependencyGraph(const GroundProgram& program, const std::vector<bool>& is_fact) {
  // Calls, and rules with several heads, get nodes of their own, which keeps the graph linear in size.
  std::uint32_t node_count = program.atom_count;
  solver::Edges edges;
  for (std::uint32_t call = 0; call < program.calls.size(); ++call) {
    const std::uint32_t node = node_count++;
    for (std::uint32_t output = 0; output < program.calls[call].outputs.size(); ++output) {
      const solver::Variable atom = program.calls[call].outputs[output].replacement.variable();
      replacements_[atom] = {call, output};
      edges.emplace_back(atom, node);
    }
    for (const NamedLiteral& input : program.calls[call].input_atoms) {
      edges.emplace_back(node, input.literal.variable());
    }
  }
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    const Rule rule = program.rules[index];
    if (rule.head.empty() || rule.body.empty()) {
      continue;
    }
    const std::uint32_t node = rule.head.size() == 1 ? rule.head[0].variable() : node_count++;
    for (const Literal head : rule.head.size() == 1 ? Literals() : rule.head) {
      edges.emplace_back(head.variable(), node);
    }
    for (const Literal literal : rule.body) {
      if (literal.is_positive() || replacement(literal) != nullptr) {
        edges.emplace_back(node, literal.variable());
      }
    }
  }
  std::erase_if(edges, [&](const auto& edge) { return edge.first < is_fact.size() && is_fact[edge.first]; });

  const solver::StrongComponents all = solver::strong_components(node_count, edges);
  std::vector<Component> numbers(all.count, kAcyclic);
  for (const auto& [from, to] : edges) {
    if (all.of_node[from] == all.of_node[to] && numbers[all.of_node[from]] == kAcyclic) {
      numbers[all.of_node[from]] = component_count();
      needs_minimality_check_.push_back(false);
    }
  }
  components_.reserve(program.atom_count);
  for (solver::Variable atom = 0; atom < program.atom_count; ++atom) {
    components_.push_back(numbers[all.of_node[atom]]);
  }
  find_hard_components(program);
}

void DependencyGraph::find_hard_components(const GroundProgram& program) {
  const auto mark = [&](Component hard) {
    if (hard != kAcyclic) {
      needs_minimality_check_[hard] = true;
    }
  };
  for (const auto& [atom, place] : replacements_) {
    mark(components_[atom]);
  }
  std::vector<Component> in_head;
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    if (const Rule rule = program.rules[index]; !rule.is_choice && rule.head.size() > 1) {
      in_head.clear();
      std::ranges::transform(rule.head, std::back_inserter(in_head),
                             [&](Literal head) { return component(head); });
      std::ranges::sort(in_head);
      for (std::size_t i = 1; i < in_head.size(); ++i) {
        mark(in_head[i] == in_head[i - 1] ? in_head[i] : kAcyclic);
      }
    }
  }
}

}  // namespace hexane::grounder
