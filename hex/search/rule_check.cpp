#include "hex/search/rule_check.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "solver/support/strong_components.hpp"

namespace hexane::hex {

using grounder::Literal;

std::optional<std::string> RuleCheck::find_flaw(const Interpretation& holds,
                                                const grounder::Context& context) {
  read_values(holds);
  violated_.reset();
  is_supported_.assign(program_.atom_count, false);
  has_rule_.resize(program_.atom_count);
  std::erase_if(awake_, [&](std::uint32_t index) { return !check(index); });
  const auto first_new = static_cast<std::uint32_t>(next_sleeper_.size());
  next_sleeper_.resize(program_.rules.size());
  for (std::uint32_t index = first_new; index < program_.rules.size(); ++index) {
    for (const Literal head : program_.rules[index].head) {
      has_rule_[head.variable()] = true;
    }
    if (check(index)) {
      awake_.push_back(index);
    }
  }

  if (violated_) {
    const grounder::Origin origin = program_.rules[*violated_].origin;
    const auto location = origin == grounder::kNoOrigin ? grounder::Location() : program_.locations[origin];
    return "it violates a rule" + (location.is_known() ? " at " + context.files.place(location) : "");
  }
  if (!find_given_atoms()) {
    return "an #external atom has the wrong value";
  }
  for (solver::Variable atom = 1; atom < program_.atom_count; ++atom) {
    if (is_true(Literal::positive(atom)) && !is_supported_[atom] && !is_given_[atom]) {
      return "no rule supports one of its atoms";
    }
  }
  return has_cycle() ? std::optional<std::string>("its edges form a cycle") : std::nullopt;
}

void RuleCheck::read_values(const Interpretation& holds) {
  values_.resize(2 * std::size_t{program_.atom_count});
  first_sleeper_.resize(values_.size(), kNone);
  for (solver::Variable atom = 0; atom < program_.atom_count; ++atom) {
    const Literal literal(atom, holds(Literal::positive(atom)));
    values_[literal.index()] = 1;
    values_[(~literal).index()] = 0;
    for (std::uint32_t index = std::exchange(first_sleeper_[literal.index()], kNone); index != kNone;
         index = next_sleeper_[index]) {
      awake_.push_back(index);
    }
  }
}

bool RuleCheck::check(std::uint32_t index) {
  const grounder::Rule rule = program_.rules[index];
  solver::Weight sum = 0;
  for (std::size_t position = 0; position < rule.body.size(); ++position) {
    if (const Literal literal = rule.body[position]; is_true(literal)) {
      sum += rule.weight(position);
    } else if (rule.weights.empty()) {
      next_sleeper_[index] = std::exchange(first_sleeper_[literal.index()], index);
      return false;
    }
  }
  if (sum < rule.threshold()) {
    return true;
  }
  if (rule.is_choice) {
    std::ranges::for_each(rule.head, [&](Literal atom) { is_supported_[atom.variable()] = true; });
    return true;
  }
  // A disjunction supports an atom only if its other atoms are false.
  const auto first = std::ranges::find_if(rule.head, [&](Literal atom) { return is_true(atom); });
  if (first == rule.head.end()) {
    violated_ = index;
  } else if (std::none_of(first, rule.head.end(),
                          [&](Literal atom) { return atom != *first && is_true(atom); })) {
    is_supported_[first->variable()] = true;
  }
  return true;
}

bool RuleCheck::find_given_atoms() {
  is_given_.assign(program_.atom_count, false);
  for (const grounder::NamedLiteral& input : program_.inputs) {
    is_given_[input.literal.variable()] = true;
  }
  for (const grounder::SourceCall& call : program_.calls) {
    for (const grounder::SourceCall::Output& output : call.outputs) {
      is_given_[output.replacement.variable()] = true;
    }
  }
  // Of several declarations, the last counts.
  for (const auto& [named, value, origin] : std::views::reverse(program_.externals)) {
    using enum grounder::ExternalDeclaration::Value;
    if (const Literal atom = named.literal; !has_rule_[atom.variable()] && !is_given_[atom.variable()]) {
      is_given_[atom.variable()] = true;
      if (value != kFree && is_true(atom) != (value == kAssumedTrue)) {
        return false;
      }
    }
  }
  return true;
}

bool RuleCheck::has_cycle() const {
  grounder::TupleSet nodes(1);
  solver::Edges edges;
  for (const grounder::Edge& edge : program_.edges) {
    if (is_true(edge.condition)) {
      edges.emplace_back(nodes.insert({&edge.from, 1}).first, nodes.insert({&edge.to, 1}).first);
    }
  }
  const std::vector<std::uint32_t> component = solver::strong_components(nodes.size(), edges).of_node;
  return std::ranges::any_of(
      edges, [&](const auto& edge) { return component[edge.first] == component[edge.second]; });
}

}  // namespace hexane::hex
