#include "analysis/reasons/relevance.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <utility>

#include "solver/support/jagged_array.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::analysis {

using grounder::Literal;
using grounder::Rule;

namespace {

/// Atoms are the first nodes; rules and calls follow. An edge leads to what a node depends on.
struct Dependencies {
  explicit Dependencies(const grounder::GroundProgram& program) : node_count(program.atom_count) {
    for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
      add_rule(program.rules[index]);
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
  }

  void add_rule(const Rule& rule) {
    if (rule.is_choice && rule.body.empty()) {
      return;
    }
    const std::uint32_t node = node_count++;
    if (rule.head.empty()) {
      constraints.push_back(node);
    }
    for (const Literal head : rule.head) {
      edges.emplace_back(head.variable(), node);
      if (!rule.is_choice && rule.head.size() > 1) {
        edges.emplace_back(node, head.variable());
      }
    }
    for (const Literal literal : rule.body) {
      edges.emplace_back(node, literal.variable());
      if (!literal.is_positive()) {
        nonmonotone_edges.push_back(edges.back());
      }
    }
  }

  std::uint32_t node_count;
  solver::Edges edges;
  solver::Edges nonmonotone_edges;
  std::vector<std::uint32_t> constraints;
};

std::vector<solver::Variable> find_fragile_atoms(const Dependencies& graph, solver::Variable atom_count) {
  const auto [count, component] = solver::strong_components(graph.node_count, graph.edges);
  std::vector<bool> is_fragile(count);
  for (const auto& [from, to] : graph.nonmonotone_edges) {
    if (component[from] == component[to]) {
      is_fragile[component[from]] = true;
    }
  }
  std::vector<solver::Variable> atoms;
  for (solver::Variable atom = 1; atom < atom_count; ++atom) {
    if (is_fragile[component[atom]]) {
      atoms.push_back(atom);
    }
  }
  return atoms;
}

std::vector<std::uint32_t> find_parts(const Dependencies& graph, std::vector<std::uint32_t> open) {
  const solver::JaggedArray<std::uint32_t> successors(graph.node_count, graph.edges);
  boost::disjoint_sets_with_storage<> connected(graph.node_count);
  std::vector<bool> is_reached(graph.node_count);
  while (!open.empty()) {
    const std::uint32_t node = open.back();
    open.pop_back();
    if (!is_reached[node]) {
      is_reached[node] = true;
      for (const std::uint32_t successor : successors[node]) {
        connected.union_set(std::size_t{node}, std::size_t{successor});
        open.push_back(successor);
      }
    }
  }
  std::vector<std::uint32_t> parts(graph.node_count, Relevance::kIrrelevant);
  for (std::size_t node = 0; node < graph.node_count; ++node) {
    if (is_reached[node]) {
      parts[node] = static_cast<std::uint32_t>(connected.find_set(node));
    }
  }
  return parts;
}

}  // namespace

Relevance keep_relevant(grounder::GroundProgram& program) {
  const Dependencies graph(program);
  Relevance relevance{.fragile_atoms = find_fragile_atoms(graph, program.atom_count)};
  std::vector<std::uint32_t> roots = graph.constraints;
  roots.insert(roots.end(), relevance.fragile_atoms.begin(), relevance.fragile_atoms.end());
  relevance.parts = find_parts(graph, std::move(roots));
  relevance.parts.resize(program.atom_count);

  const auto matters = [&](Literal atom) {
    return relevance.parts[atom.variable()] != Relevance::kIrrelevant;
  };
  const grounder::RuleList all = std::exchange(program.rules, {});
  std::vector<Literal> head;
  for (std::uint32_t index = 0; index < all.size(); ++index) {
    Rule rule = all[index];
    head.clear();
    std::ranges::copy_if(rule.head, std::back_inserter(head), matters);
    if (rule.head.empty() || !head.empty()) {
      rule.head = head;
      program.rules.add(rule);
    }
  }
  std::erase_if(program.calls, [&](const grounder::SourceCall& call) {
    return std::ranges::none_of(call.outputs, matters, &grounder::SourceCall::Output::replacement);
  });
  std::erase_if(program.externals, [&](const auto& external) { return !matters(external.atom.literal); });
  for (grounder::NamedLiteral& input : program.inputs) {
    input.literal = matters(input.literal) ? input.literal : grounder::kFalse;
  }
  program.extensions.clear();
  return relevance;
}

}  // namespace hexane::analysis
