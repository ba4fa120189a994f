#include "analysis/reasons/relevance.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <utility>

#include "analysis/reasons/dependencies.hpp"
#include "solver/support/jagged_array.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::analysis {

using grounder::Literal;
using grounder::Rule;

namespace {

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
  Relevance relevance{.fragile_atoms = graph.fragile_atoms};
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
