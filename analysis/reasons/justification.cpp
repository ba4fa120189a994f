#include "analysis/reasons/justification.hpp"

#include <algorithm>
#include <limits>
#include <optional>

namespace hexane::analysis {

using grounder::DependencyGraph;
using grounder::Rule;
using solver::Variable;
using solver::Weight;

namespace {

Weight weight_at(const Rule& rule, std::size_t position) {
  return rule.weights.empty() ? 1 : rule.weights[position];
}
Weight bound_of(const Rule& rule) {
  return rule.weights.empty() ? std::ssize(rule.body) : rule.bound;
}

}  // namespace

Justification::Justification(const hex::Unit& unit, const Relevance& relevance)
    : unit_(unit), program_(unit.program()), relevance_(relevance), graph_(program_, {}) {
  std::vector<std::pair<Variable, std::uint32_t>> heads;
  std::vector<std::pair<Variable, std::pair<std::uint32_t, Weight>>> uses;
  for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
    const Rule rule = program_.rules[index];
    if (rule.head.empty()) {
      constraints_.push_back(index);
    }
    std::ranges::for_each(rule.head, [&](Literal head) { heads.emplace_back(head.variable(), index); });
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      if (rule.body[position].is_positive()) {
        uses.push_back({rule.body[position].variable(), {index, weight_at(rule, position)}});
      }
    }
  }
  std::vector<std::pair<DependencyGraph::Component, Variable>> members;
  for (Variable atom = 1; atom < program_.atom_count; ++atom) {
    if (const auto component = graph_.component(Literal::positive(atom));
        component != DependencyGraph::kAcyclic) {
      members.emplace_back(component, atom);
    }
  }
  rules_of_ = {program_.atom_count, heads};
  uses_of_ = {program_.atom_count, uses};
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
  find_derivations();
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
  justify_open();
  for (const std::uint32_t constraint : constraints_) {
    justify_silence(program_.rules[constraint]);
    justify_open();
  }
  return is_needed_;
}

// Derives the true atoms in an order without circular support. Those that this cannot derive count as given.
void Justification::find_derivations() {
  support_.assign(program_.atom_count, kNever);
  rank_.assign(program_.atom_count, kNever);
  missing_.resize(program_.rules.size());
  std::vector<Variable> derived;
  for (Variable atom = 1; atom < program_.atom_count; ++atom) {
    const auto component = graph_.component(Literal::positive(atom));
    const bool is_hard = component != DependencyGraph::kAcyclic && graph_.needs_minimality_check(component);
    if ((is_hard || rules_of_[atom].empty()) && holds(Literal::positive(atom))) {
      rank_[atom] = static_cast<std::uint32_t>(derived.size());
      derived.push_back(atom);
    }
  }
  for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
    const Rule rule = program_.rules[index];
    missing_[index] = bound_of(rule);
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      missing_[index] -=
          !rule.body[position].is_positive() && holds(rule.body[position]) ? weight_at(rule, position) : 0;
    }
    if (missing_[index] <= 0) {
      fire(index, derived);
    }
  }
  std::size_t next = 0;
  while (next < derived.size()) {
    for (const auto& [rule, weight] : uses_of_[derived[next++]]) {
      missing_[rule] -= weight;
      if (missing_[rule] <= 0 && missing_[rule] + weight > 0) {
        fire(rule, derived);
      }
    }
  }
}

void Justification::fire(std::uint32_t rule, std::vector<Variable>& derived) {
  const Rule fired = program_.rules[rule];
  const auto is_true = [&](Literal head) { return holds(head); };
  if (!fired.is_choice && std::ranges::count_if(fired.head, is_true) != 1) {
    return;
  }
  for (const Literal head : fired.head) {
    if (holds(head) && rank_[head.variable()] == kNever) {
      support_[head.variable()] = rule;
      rank_[head.variable()] = static_cast<std::uint32_t>(derived.size());
      derived.push_back(head.variable());
    }
  }
}

void Justification::need(Literal literal) {
  if (!is_needed_[literal.variable()]) {
    is_needed_[literal.variable()] = true;
    open_.push_back(literal.variable());
  }
}

void Justification::justify(Literal atom) {
  const auto component = graph_.component(atom);
  if (const DependencyGraph::Replacement* replacement = graph_.replacement(atom)) {
    for (const grounder::NamedLiteral& input : program_.calls[replacement->call].input_atoms) {
      need(input.literal);
    }
  } else if (component != DependencyGraph::kAcyclic && graph_.needs_minimality_check(component)) {
    freeze(component);
  } else if (!holds(atom)) {
    for (const std::uint32_t index : rules_of_[atom.variable()]) {
      if (const Rule rule = program_.rules[index]; !rule.is_choice) {
        justify_silence(rule);
      }
    }
  } else if (support_[atom.variable()] != kNever) {
    justify_support(support_[atom.variable()], atom);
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
    for (const std::uint32_t index : rules_of_[atom]) {
      std::ranges::for_each(program_.rules[index].head, need_literal);
      std::ranges::for_each(program_.rules[index].body, need_literal);
    }
  }
}

void Justification::justify_support(std::uint32_t rule, Literal atom) {
  const Rule support = program_.rules[rule];
  Weight missing = bound_of(support);
  for (std::size_t position = 0; position < support.body.size() && missing > 0; ++position) {
    const Literal literal = support.body[position];
    if (holds(literal) && (!literal.is_positive() || rank_[literal.variable()] < rank_[atom.variable()])) {
      need(literal);
      missing -= weight_at(support, position);
    }
  }
  if (!support.is_choice) {
    std::ranges::for_each(support.head, [&](Literal head) { need(head); });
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
