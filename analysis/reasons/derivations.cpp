#include "analysis/reasons/derivations.hpp"

#include <algorithm>

namespace hexane::analysis {

using grounder::Rule;
using solver::Variable;

Derivations::Derivations(const hex::Unit& unit)
    : unit_(unit), program_(unit.program()), graph_(program_, {}) {
  std::vector<std::pair<Variable, std::uint32_t>> heads;
  std::vector<std::pair<Variable, std::pair<std::uint32_t, solver::Weight>>> uses;
  for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
    const Rule rule = program_.rules[index];
    if (rule.head.empty()) {
      constraints_.push_back(index);
    }
    std::ranges::for_each(rule.head, [&](Literal head) { heads.emplace_back(head.variable(), index); });
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      if (rule.body[position].is_positive()) {
        uses.push_back({rule.body[position].variable(), {index, rule.weight(position)}});
      }
    }
  }
  rules_of_ = {program_.atom_count, heads};
  uses_of_ = {program_.atom_count, uses};
}

void Derivations::find() {
  support_.assign(program_.atom_count, kNever);
  rank_.assign(program_.atom_count, kNever);
  missing_.resize(program_.rules.size());
  std::vector<Variable> derived;
  for (Variable atom = 1; atom < program_.atom_count; ++atom) {
    if ((is_hard(Literal::positive(atom)) || rules_of_[atom].empty()) &&
        unit_.holds(Literal::positive(atom))) {
      rank_[atom] = static_cast<std::uint32_t>(derived.size());
      derived.push_back(atom);
    }
  }
  for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
    const Rule rule = program_.rules[index];
    missing_[index] = rule.threshold();
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      missing_[index] -=
          !rule.body[position].is_positive() && unit_.holds(rule.body[position]) ? rule.weight(position) : 0;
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

void Derivations::fire(std::uint32_t rule, std::vector<Variable>& derived) {
  const Rule fired = program_.rules[rule];
  const auto is_true = [&](Literal head) { return unit_.holds(head); };
  if (!fired.is_choice && std::ranges::count_if(fired.head, is_true) != 1) {
    return;
  }
  for (const Literal head : fired.head) {
    if (is_true(head) && rank_[head.variable()] == kNever) {
      support_[head.variable()] = rule;
      rank_[head.variable()] = static_cast<std::uint32_t>(derived.size());
      derived.push_back(head.variable());
    }
  }
}

std::optional<Rule> Derivations::support(Literal atom) const {
  const std::uint32_t rule = support_[atom.variable()];
  return rule == kNever ? std::nullopt : std::optional(program_.rules[rule]);
}

std::vector<Derivations::Literal> Derivations::premises(Literal atom) const {
  const Rule rule = support(atom).value_or(Rule());
  std::vector<Literal> literals;
  solver::Weight missing = rule.threshold();
  for (std::size_t position = 0; position < rule.body.size() && missing > 0; ++position) {
    const Literal literal = rule.body[position];
    if (unit_.holds(literal) &&
        (!literal.is_positive() || rank_[literal.variable()] < rank_[atom.variable()])) {
      literals.push_back(literal);
      missing -= rule.weight(position);
    }
  }
  return literals;
}

}  // namespace hexane::analysis
