#include "hex/search/advice.hpp"

#include <algorithm>
#include <iterator>
#include <limits>

#include "grounder/completion/clark.hpp"
#include "grounder/completion/dependency_graph.hpp"
#include "grounder/output/shown.hpp"

namespace hexane::hex {
namespace {

void add_atoms_on_cycles(const grounder::GroundProgram& program, bool needs_head_cycle,
                         std::vector<solver::Literal>& atoms) {
  const grounder::DependencyGraph graph(program, grounder::find_facts(program));
  for (solver::Variable variable = 1; variable < program.atom_count; ++variable) {
    const auto component = graph.component(solver::Literal::positive(variable));
    if (component != grounder::DependencyGraph::kAcyclic &&
        (!needs_head_cycle || graph.needs_minimality_check(component))) {
      atoms.push_back(solver::Literal::positive(variable));
    }
  }
}

std::vector<solver::Literal> literals_in(const grounder::GroundProgram& program, std::uint32_t sets) {
  const auto has = [&](HeuristicOptions::AtomSet set) { return (sets & set) != 0; };
  std::vector<solver::Literal> literals;
  for (solver::Variable variable = 1; sets == 0 && variable < program.atom_count; ++variable) {
    literals.push_back(solver::Literal::positive(variable));
  }
  if (has(HeuristicOptions::kOnCycles) || has(HeuristicOptions::kOnHeadCycles)) {
    add_atoms_on_cycles(program, !has(HeuristicOptions::kOnCycles), literals);
  }
  for (std::uint32_t index = 0; has(HeuristicOptions::kInDisjunctions) && index < program.rules.size();
       ++index) {
    if (const grounder::Rule rule = program.rules[index]; !rule.is_choice && rule.head.size() > 1) {
      std::ranges::copy(rule.head, std::back_inserter(literals));
    }
  }
  if (has(HeuristicOptions::kWithCosts)) {
    for (const auto& [priority, terms] : program.costs) {
      std::ranges::transform(terms, std::back_inserter(literals),
                             [](const auto& term) { return term.literal.with_sign(term.weight >= 0); });
    }
  }
  if (has(HeuristicOptions::kShown)) {
    grounder::for_each_shown(program,
                             [&](const grounder::ShownSymbol& shown) { literals.push_back(shown.literal); });
  }
  return literals;
}

}  // namespace

std::vector<solver::Advice> collect_advice(const grounder::GroundProgram& program,
                                           const HeuristicOptions& options) {
  std::vector<solver::Advice> advice;
  if (!options.is_on) {
    return advice;
  }
  if (const auto& common = options.by_default) {
    for (const solver::Literal literal : literals_in(program, common->atom_sets)) {
      advice.push_back({literal, common->modifier, common->value, std::numeric_limits<std::int64_t>::min()});
    }
  }
  for (const auto& [atom, modifier, value, priority, condition] : program.heuristics) {
    advice.push_back({atom, static_cast<solver::Advice::Modifier>(modifier), value, priority, condition});
  }
  return advice;
}

void pass_on(std::vector<solver::Advice> advice, Unit& unit) {
  for (solver::Advice& one : advice) {
    one.literal = unit.image(one.literal);
    one.condition = unit.image(one.condition);
  }
  if (!advice.empty() || unit.solver().domain_heuristic() != nullptr) {
    unit.solver().follow(std::move(advice));
  }
}

}  // namespace hexane::hex
