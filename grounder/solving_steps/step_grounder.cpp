#include "grounder/solving_steps/step_grounder.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "grounder/instantiation.hpp"
#include "grounder/rewrite/flatten.hpp"

namespace hexane::grounder {

void StepGrounder::ground(std::span<const PartInstance> parts, const ast::Program& directives) {
  std::vector<Symbol> facts;
  try {
    flatten_all(parts, directives, facts);
  } catch (...) {
    flat_.rules.clear();
    flat_.constructs.clear();
    database_.open_step();
    context_.work_on({});
    throw;
  }
  is_intact_ = false;
  begin_rules();
  std::ranges::for_each(facts, [&](Symbol fact) { add_fact(fact); });
  instantiate(flat_, database_, source_access_);
  finish(directives);
  is_intact_ = true;
}

void StepGrounder::flatten_all(std::span<const PartInstance> parts, const ast::Program& directives,
                               std::vector<Symbol>& facts) {
  ErrorList errors;
  for (const PartInstance& part : parts) {
    Constants constants(directives.constants, context_);
    std::ranges::for_each(part.parameters, [&](const auto& one) { constants.bind(one.first, one.second); });
    for (const auto& [written, location] : part.facts) {
      if (const Symbol fact = constants.in_atom(written, location); !fact.is_none()) {
        facts.push_back(fact);
        if (const Literal atom = history_.first_new() > 1 ? literal_of(fact) : kFalse;
            history_.is_settled(atom) && !externals().contains(atom)) {
          errors.add({location, history_.describe_redefinition(atom, context_.symbols.to_string(fact))});
        }
      }
    }
    FlatteningContext flattening{context_, constants, source_access_, flat_};
    for (const ast::Statement& statement : part.statements) {
      first_cost_ = statement.is_weak() && !first_cost_.is_known() ? statement.location : first_cost_;
      context_.work_on(program_.locations.emplace_back(statement.location));
      errors.attempt(
          [&] { flatten(statement, static_cast<Origin>(program_.locations.size() - 1), flattening); });
    }
  }
  errors.throw_if_any();
}

void StepGrounder::finish(const ast::Program& directives) {
  forbid_contradictions(database_);
  program_.externals.clear();
  Selection selection{directives.shown, directives.projected, first_cost_};
  if (has_projection_ && !selection.projected) {
    selection.projected.emplace();
  }
  results_.collect(selection);
  database_.close_step();
  for (; first_unread_rule_ < program_.rules.size(); ++first_unread_rule_) {
    std::ranges::for_each(program_.rules[first_unread_rule_].head,
                          [&](Literal head) { history_.note_head(head); });
  }
  for (const ExternalDeclaration& external : program_.externals) {
    history_.declare_external(external.atom.literal, external.value);
    declarations_.push_back(external);
  }
}

void StepGrounder::release(Literal atom) {
  if (history_.release(atom)) {
    program_.rules.add({.body = {&atom, 1}});
  }
}

GroundStep StepGrounder::take_step() {
  if (const std::optional<Origin> origin = loops_.add_step(program_, first_rule_, first_call_, history_)) {
    is_intact_ = false;
    throw InputError(
        program_.locations[*origin],
        "this rule defines an atom that was #external, and so closes a positive loop with the rules "
        "of an earlier step; all rules of a loop must be in one step");
  }
  const solver::Variable first_new = history_.first_new();
  GroundStep step{.new_atoms = program_.atom_count - first_new};
  GroundProgram& part = step.program;
  part.atom_count += step.new_atoms;
  const auto set_free = [&](Literal atom) {
    part.externals.push_back({{{}, atom}, ExternalDeclaration::Value::kFree});
  };
  std::unordered_map<solver::Variable, Literal> earlier{{0, kTrue}};
  const auto rename = [&](Literal literal) {
    if (literal.variable() >= first_new) {
      return Literal(literal.variable() - first_new + 1, literal.is_positive());
    }
    const auto [entry, is_new] = earlier.try_emplace(literal.variable());
    if (is_new) {
      step.earlier_atoms.push_back(Literal::positive(literal.variable()));
      set_free(entry->second = part.add_atom());
    }
    return entry->second.with_sign(literal.is_positive());
  };

  for (; first_rule_ < program_.rules.size(); ++first_rule_) {
    part.rules.add(program_.rules[first_rule_]);
  }
  first_unread_rule_ = first_rule_;
  part.rules.rename_literals(rename);
  for (; first_call_ < program_.calls.size(); ++first_call_) {
    SourceCall& call = part.calls.emplace_back(program_.calls[first_call_]);
    std::ranges::for_each(call.outputs,
                          [&](auto& output) { output.replacement = rename(output.replacement); });
    std::ranges::for_each(call.input_atoms, [&](auto& input) { input.literal = rename(input.literal); });
  }
  std::for_each(externals().lower_bound(Literal::positive(first_new)), externals().end(),
                [&](const auto& external) { set_free(rename(external.first)); });

  program_.externals.clear();
  for (const auto& [atom, value] : externals()) {
    program_.externals.push_back({{{}, atom}, value});
  }
  history_.settle(program_.atom_count);
  return step;
}

// Each batch has an origin of its own, so that no choice joins one that a solver has taken.
void StepGrounder::begin_rules() {
  database_.open_step();
  program_.locations.emplace_back();
  database_.work_on(static_cast<Origin>(program_.locations.size() - 1));
}

Relation& StepGrounder::relation_of(PredicateId predicate) {
  database_.add_new_relations();
  return database_.relation(predicate);
}

Literal StepGrounder::add_atom(Symbol name) {
  if (name.is_none()) {
    return program_.add_atom();
  }
  Relation& relation = relation_of(flat_.predicate(context_.symbols.signature(name)));
  const auto [row, is_new] = relation.insert(context_.symbols.arguments(name));
  if (is_new) {
    relation.set_literal(row, program_.add_atom());
  }
  return relation.literal(row);
}

void StepGrounder::add_fact(Symbol name) {
  solver::throw_if_stopped(context_.stop);
  database_.derive(HeadKind::kDisjunction, relation_of(flat_.predicate(context_.symbols.signature(name))),
                   context_.symbols.arguments(name), {});
}

void StepGrounder::add_rule(const Rule& rule) {
  std::vector<Literal> head(rule.head.begin(), rule.head.end());
  if (std::erase(head, kTrue) > 0 && (!rule.is_choice || head.empty())) {
    return;
  }
  for (const Literal atom : head) {
    if (history_.is_settled(atom) && !externals().contains(atom)) {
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

void StepGrounder::add_cost(std::int64_t priority, WeightedLiteral cost) {
  SymbolTable& symbols = context_.symbols;
  // No written tuple can have this name.
  const std::array tuple{symbols.integer(cost.weight), symbols.integer(priority),
                         Symbol::constant(symbols.intern("#direct")), Symbol::small_integer(direct_costs_++)};
  if (cost.literal != kFalse) {
    database_.derive(HeadKind::kAlias, relation_of(flat_.directive(Directive::kCost, tuple.size())), tuple,
                     {&cost.literal, cost.literal == kTrue ? 0U : 1U});
  }
}

void StepGrounder::add_heuristic(Heuristic heuristic, Literals condition) {
  heuristic.condition = database_.writer().conjunction({condition.begin(), condition.end()});
  program_.heuristics.push_back(heuristic);
}

void StepGrounder::add_edge(Symbol from, Symbol to, Literals condition) {
  program_.edges.push_back({from, to, database_.writer().conjunction({condition.begin(), condition.end()})});
}

void StepGrounder::add_projection(Literals atoms) {
  has_projection_ = true;
  std::ranges::for_each(atoms, [&](Literal atom) { program_.projected_atoms.push_back({{}, atom}); });
}

void StepGrounder::end_rules(const ast::Program& directives) {
  finish(directives);
}

}  // namespace hexane::grounder
