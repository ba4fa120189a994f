#include "hex/search/rule_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>

namespace hexane::hex {

using grounder::Literal;

std::optional<std::string> RuleCheck::find_flaw(const Interpretation& holds, const Interpretation& is_fixed,
                                                const grounder::Context& context,
                                                const grounder::Values& integers) {
  ++check_count_;
  read_values(holds, is_fixed);
  violated_.reset();
  std::erase_if(awake_, [&](std::uint32_t index) { return !check(index); });
  const auto first_new = static_cast<std::uint32_t>(next_sleeper_.size());
  next_sleeper_.resize(rule_count_);
  for (std::uint32_t index = first_new; index < rule_count_; ++index) {
    for (const Literal head : program_.rules[index].head) {
      atoms_[head.variable()].has_rule = true;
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
  if (has_unsupported_atom()) {
    return "no rule supports one of its atoms";
  }
  return find_clash(integers, context.symbols);
}

void RuleCheck::read_values(const Interpretation& holds, const Interpretation& is_fixed) {
  for (auto atom = static_cast<solver::Variable>(atoms_.size()); atom < atom_count_; ++atom) {
    open_atoms_.push_back(atom);
  }
  atoms_.resize(atom_count_);
  values_.resize(2 * atoms_.size());
  first_sleeper_.resize(values_.size(), kNone);
  for (const solver::Variable atom : open_atoms_) {
    const Literal literal(atom, holds(Literal::positive(atom)));
    atoms_[atom].is_fixed = is_fixed(literal);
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
  const auto is_fixed = [&](Literal literal) { return atoms_[literal.variable()].is_fixed; };
  const bool may_change = !std::ranges::all_of(rule.body, is_fixed) ||
                          (!rule.is_choice && !std::ranges::all_of(rule.head, is_fixed));
  const auto support = [&](Literal atom) {
    std::uint64_t& until = atoms_[atom.variable()].supported_until;
    until = std::max(until, may_change ? check_count_ : kForever);
  };
  if (sum < rule.threshold()) {
    return may_change;
  }
  if (rule.is_choice) {
    std::ranges::for_each(rule.head, support);
    return may_change;
  }
  // A disjunction supports an atom only if its other atoms are false.
  const auto first = std::ranges::find_if(rule.head, [&](Literal atom) { return is_true(atom); });
  if (first == rule.head.end()) {
    violated_ = index;
  } else if (std::none_of(first, rule.head.end(),
                          [&](Literal atom) { return atom != *first && is_true(atom); })) {
    support(*first);
  }
  return may_change;
}

bool RuleCheck::find_given_atoms() {
  atoms_[grounder::kTrue.variable()].given_until = kForever;
  for (const grounder::NamedLiteral& input : program_.inputs) {
    atoms_[input.literal.variable()].given_until = kForever;
  }
  for (; known_calls_ < program_.calls.size(); ++known_calls_) {
    for (const grounder::SourceCall::Output& output : program_.calls[known_calls_].outputs) {
      atoms_[output.replacement.variable()].given_until = kForever;
    }
  }
  // Of several declarations, the last counts.
  for (const auto& [named, value, origin] : std::views::reverse(program_.externals)) {
    using enum grounder::ExternalDeclaration::Value;
    if (const solver::Variable atom = named.literal.variable(); !atoms_[atom].has_rule && !is_given(atom)) {
      atoms_[atom].given_until = check_count_;
      if (value != kFree && is_true(named.literal) != (value == kAssumedTrue)) {
        return false;
      }
    }
  }
  return true;
}

bool RuleCheck::has_unsupported_atom() {
  const auto is_justified = [&](solver::Variable atom, std::uint64_t until) {
    return !is_true(Literal::positive(atom)) ||
           std::max(atoms_[atom].supported_until, atoms_[atom].given_until) >= until;
  };
  std::erase_if(open_atoms_,
                [&](solver::Variable atom) { return atoms_[atom].is_fixed && is_justified(atom, kForever); });
  return !std::ranges::all_of(open_atoms_,
                              [&](solver::Variable atom) { return is_justified(atom, check_count_); });
}

std::optional<std::string> RuleCheck::find_clash(const grounder::Values& integers,
                                                 const grounder::SymbolTable& symbols) const {
  std::map<const grounder::ConstraintKind*, std::vector<grounder::Symbol>> in_force;
  for (const grounder::Constraint& constraint : program_.constraints) {
    if (is_true(constraint.condition)) {
      in_force[constraint.kind].push_back(constraint.atom);
    }
  }
  for (const auto& [kind, atoms] : in_force) {
    if (!kind->holds(atoms, integers, symbols)) {
      return fmt::format("it violates {}", kind->syntax().plural);
    }
  }
  return std::nullopt;
}

}  // namespace hexane::hex
