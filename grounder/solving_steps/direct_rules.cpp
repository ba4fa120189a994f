#include "grounder/solving_steps/direct_rules.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace hexane::grounder {

// Each batch has an origin of its own, so that no choice joins one that a solver has taken.
DirectRules::DirectRules(Grounder& grounder)
    : grounder_(grounder), origin_(static_cast<Origin>(program_.locations.size())) {
  grounder.begin_batch();
  program_.locations.emplace_back();
  database_.work_on(origin_);
}

Relation& DirectRules::relation_of(PredicateId predicate) {
  database_.add_new_relations();
  return database_.relation(predicate);
}

Literal DirectRules::add_atom(Symbol name) {
  if (name.is_none()) {
    return program_.add_atom();
  }
  Relation& relation = relation_of(flat_.predicate(symbols_.signature(name)));
  const auto [row, is_new] = relation.insert(symbols_.arguments(name));
  if (is_new) {
    relation.set_literal(row, program_.add_atom());
  }
  return relation.literal(row);
}

void DirectRules::add_fact(Symbol name) {
  solver::throw_if_stopped(database_.context().stop);
  database_.derive(HeadKind::kDisjunction, relation_of(flat_.predicate(symbols_.signature(name))),
                   symbols_.arguments(name), {});
}

void DirectRules::add_rule(const Rule& rule) {
  std::vector<Literal> head(rule.head.begin(), rule.head.end());
  if (std::erase(head, kTrue) > 0 && (!rule.is_choice || head.empty())) {
    return;
  }
  for (const Literal atom : head) {
    if (history_.is_settled(atom) && !history_.externals().contains(atom)) {
      throw InputError({}, history_.describe_redefinition(atom, "an atom"));
    }
  }
  RuleWriter& writer = database_.writer();
  std::vector<Literal> body(rule.body.begin(), rule.body.end());
  if (!rule.weights.empty()) {
    std::vector<WeightedLiteral> terms;
    std::ranges::transform(rule.body, rule.weights, std::back_inserter(terms),
                           [](Literal literal, Weight weight) { return WeightedLiteral{literal, weight}; });
    body = {writer.at_least(rule.bound, terms)};
  }
  std::erase(body, kTrue);
  if (std::ranges::count(body, kFalse) > 0 || (rule.is_choice && head.empty())) {
    return;
  }
  std::ranges::sort(head);
  head.erase(std::ranges::unique(head).begin(), head.end());
  for (const Literal atom : head) {
    history_.is_settled(atom) ? static_cast<void>(history_.try_to_reopen(atom)) : history_.note_head(atom);
  }
  writer.write(head, body, rule.is_choice);
}

void DirectRules::add_cost(std::int64_t priority, WeightedLiteral cost) {
  // No written tuple can have this name.
  const std::array tuple{symbols_.integer(cost.weight), symbols_.integer(priority),
                         Symbol::constant(symbols_.intern("#direct")), Symbol::small_integer(origin_),
                         Symbol::small_integer(costs_++)};
  if (cost.literal != kFalse) {
    database_.derive(HeadKind::kAlias, relation_of(flat_.directive(Directive::kCost, tuple.size())), tuple,
                     {&cost.literal, cost.literal == kTrue ? 0U : 1U});
  }
}

void DirectRules::add_heuristic(Heuristic heuristic, Literals condition) {
  heuristic.condition = database_.writer().conjunction({condition.begin(), condition.end()});
  program_.heuristics.push_back(heuristic);
}

void DirectRules::add_constraint(const ConstraintKind& kind, Symbol atom, Literals condition) {
  grounder::add_constraint(
      {&kind, atom, database_.writer().conjunction({condition.begin(), condition.end()}), origin_}, program_,
      symbols_);
}

void DirectRules::show(Symbol term, Literal condition) {
  if (condition != kFalse) {
    database_.derive(HeadKind::kAlias, relation_of(flat_.directive(Directive::kShow, 1)), {&term, 1},
                     {&condition, condition == kTrue ? 0U : 1U});
  }
}

void DirectRules::add_projection(Literals atoms) {
  if (!grounder_.selection().projected) {
    grounder_.selection().projected.emplace();
  }
  std::ranges::for_each(atoms, [&](Literal atom) { program_.projected_atoms.push_back({{}, atom}); });
}

void DirectRules::end() {
  forbid_contradictions(database_);
  grounder_.end_batch();
}

}  // namespace hexane::grounder
