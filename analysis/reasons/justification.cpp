#include "analysis/reasons/justification.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

namespace hexane::analysis {

using grounder::DependencyGraph;
using grounder::Rule;
using solver::Variable;
using solver::Weight;

Justification::Justification(const hex::Unit& unit, const Relevance& relevance)
    : unit_(unit), program_(unit.program()), relevance_(relevance), derivations_(unit) {
  std::vector<std::pair<DependencyGraph::Component, Variable>> members;
  for (Variable atom = 1; atom < program_.atom_count; ++atom) {
    if (const auto component = graph_.component(Literal::positive(atom));
        component != DependencyGraph::kAcyclic) {
      members.emplace_back(component, atom);
    }
  }

  atoms_of_ = {graph_.component_count(), members};
  estimate_costs();
}

// One pass is enough for an estimate, since the grounder emits most rules after those they depend on.
void Justification::estimate_costs() {
  cost_if_false_.assign(program_.atom_count, 0);
  cost_if_true_.assign(program_.atom_count, 0);
  const auto set_cost = [&](Literal atom, std::size_t cost) {
    cost_if_false_[atom.variable()] = cost_if_true_[atom.variable()] = static_cast<float>(cost);
  };
  std::ranges::for_each(program_.inputs, [&](const auto& input) { set_cost(input.literal, 1); });
  for (const grounder::SourceCall& call : program_.calls) {
    std::ranges::for_each(call.outputs,
                          [&](const auto& output) { set_cost(output.replacement, call.input_atoms.size()); });
  }
  for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
    const Rule rule = program_.rules[index];
    float to_fire = 0;
    float to_block = rule.body.empty() || rule.is_choice ? 0 : std::numeric_limits<float>::max();
    for (const Literal literal : rule.body) {
      to_fire += (literal.is_positive() ? cost_if_true_ : cost_if_false_)[literal.variable()];
      to_block =
          std::min(to_block, (literal.is_positive() ? cost_if_false_ : cost_if_true_)[literal.variable()]);
    }
    for (const Literal head : rule.head) {
      cost_if_true_[head.variable()] = std::max(cost_if_true_[head.variable()], to_fire);
      cost_if_false_[head.variable()] += to_block;
    }
  }
}

const std::vector<bool>& Justification::needed_atoms() {
  derivations_.find();
  is_needed_.assign(program_.atom_count, false);
  is_frozen_.assign(graph_.component_count(), false);
  const auto justify_open = [&] {
    while (!open_.empty()) {
      const Variable atom = open_.back();
      open_.pop_back();
      justify(Literal::positive(atom));
    }
  };
  std::ranges::for_each(relevance_.fragile_atoms, [&](Variable atom) { need(Literal::positive(atom)); });
  // No clash arises while the constraints that are not in force stay so.
  for (const grounder::Constraint& other : program_.constraints) {
    need(holds(other.condition) ? grounder::kTrue : other.condition);
  }
  justify_open();
  for (const std::uint32_t constraint : derivations_.constraints()) {
    justify_silence(program_.rules[constraint]);
    justify_open();
  }
  return is_needed_;
}

void Justification::need(Literal literal) {
  if (!is_needed_[literal.variable()]) {
    is_needed_[literal.variable()] = true;
    open_.push_back(literal.variable());
  }
}

void Justification::justify(Literal atom) {
  if (const DependencyGraph::Replacement* replacement = graph_.replacement(atom)) {
    for (const grounder::NamedLiteral& input : program_.calls[replacement->call].input_atoms) {
      need(input.literal);
    }
  } else if (derivations_.is_hard(atom)) {
    freeze(graph_.component(atom));
  } else if (!holds(atom)) {
    for (const std::uint32_t index : derivations_.rules_of(atom)) {
      if (const Rule rule = program_.rules[index]; !rule.is_choice) {
        justify_silence(rule);
      }
    }
  } else if (const std::optional<Rule> support = derivations_.support(atom)) {
    const auto need_literal = [&](Literal literal) { need(literal); };
    std::ranges::for_each(derivations_.premises(atom), need_literal);
    std::ranges::for_each(support->is_choice ? solver::Literals() : support->head, need_literal);
  }
}

// With a head cycle or a source on a cycle, no single rule vouches for an atom, so all that is read stays.
void Justification::freeze(DependencyGraph::Component component) {
  if (is_frozen_[component]) {
    return;
  }
  is_frozen_[component] = true;
  const auto need_literal = [&](Literal literal) { need(literal); };
  for (const Variable atom : atoms_of_[component]) {
    need(Literal::positive(atom));
    for (const std::uint32_t index : derivations_.rules_of(Literal::positive(atom))) {
      std::ranges::for_each(program_.rules[index].head, need_literal);
      std::ranges::for_each(program_.rules[index].body, need_literal);
    }
  }
}

// The rule must not force a false head atom: another head atom stays true, or the body false.
void Justification::justify_silence(const Rule& rule) {
  std::optional<Literal> cheapest;
  const auto cost = [&](Literal literal) {
    const Variable atom = literal.variable();
    return is_needed_[atom] ? -1 : (literal.is_positive() ? cost_if_true_ : cost_if_false_)[atom];
  };
  const auto consider = [&](Literal literal) {
    if (holds(literal) && (!cheapest || cost(literal) < cost(*cheapest))) {
      cheapest = literal;
    }
  };
  std::ranges::for_each(rule.head, consider);
  if (rule.weights.empty()) {
    std::ranges::for_each(rule.body, [&](Literal literal) { consider(~literal); });
  }
  if (cheapest) {
    need(*cheapest);
    return;
  }
  // A weighted body needs so many false literals that the others fall short of the bound.
  std::vector<std::size_t> lost;
  Weight excess = -rule.bound;
  for (std::size_t position = 0; position < rule.weights.size(); ++position) {
    excess += rule.weights[position];
    if (!holds(rule.body[position])) {
      lost.push_back(position);
    }
  }
  std::ranges::stable_sort(lost, {}, [&](std::size_t position) { return cost(~rule.body[position]); });
  for (auto position = lost.begin(); excess >= 0 && position != lost.end(); ++position) {
    need(rule.body[*position]);
    excess -= rule.weights[*position];
  }
}

}  // namespace hexane::analysis
