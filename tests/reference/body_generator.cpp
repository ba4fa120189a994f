#include "tests/reference/body_generator.hpp"

#include "tests/reference/builders.hpp"

namespace hexane::reference {

Body BodyGenerator::binders(Scope& scope) {
  if (!features_.variables) {
    return {};
  }
  const int count = dice_.pick({0, 0, 0, 1, 1, 1, 2});
  return dice_.several(count, count, [&]() -> BodyItem {
    if (features_.external_atoms && dice_.percent(25)) {
      return external_binder(scope);
    }
    return literals_.binder(scope);
  });
}

Body BodyGenerator::body(Scope& scope, int low, int high) {
  Body items = binders(scope);
  // Binders take the place of other items, since long bodies are rarely true.
  const int replaced = !items.empty() && dice_.percent(60) ? 1 : 0;
  for (int left = dice_.between(low, high) - replaced; left > 0; --left) {
    items.push_back(item(scope));
  }
  dice_.shuffle(items);
  return items;
}

BodyItem BodyGenerator::item(const Scope& scope) {
  if (features_.external_atoms && dice_.percent(25)) {
    return external_atom(scope);
  }
  if (features_.aggregates && dice_.percent(25)) {
    Aggregate aggregate = unguarded_aggregate(scope);
    aggregate.sign = dice_.percent(60) ? literals_.sign() : Sign::kPositive;
    add_guards(aggregate, scope);
    return aggregate;
  }
  if (features_.conditional_literals && dice_.percent(18)) {
    return conditional_literal(scope);
  }
  return literals_.body_literal(scope);
}

ConditionalLiteral BodyGenerator::conditional_literal(Scope scope) {
  const Condition condition = literals_.condition(scope);
  if (dice_.percent(6)) {
    return {{Sign::kPositive, false}, condition};
  }
  if (!scope.variables.empty() && dice_.percent(15)) {
    const Comparison test{literals_.simple_term(scope), literals_.relation(), literals_.simple_term(scope)};
    return {{Sign::kPositive, test}, condition};
  }
  return {{literals_.sign(), literals_.simple_body_atom(scope)}, condition};
}

// Weights and second terms come from small sets, so that tuples repeat.
std::vector<Term> BodyGenerator::tuple(const Scope& scope) {
  const bool has_term_as_weight = dice_.percent(scope.variables.empty() ? 15 : 60);
  std::vector<Term> terms{has_term_as_weight ? literals_.term(scope)
                                             : number(dice_.pick({-2, -1, -1, 0, 1, 1, 1, 2, 2, 3}))};
  if (dice_.percent(50)) {
    terms.push_back(literals_.simple_term(scope));
  }
  return terms;
}

AggregateElement BodyGenerator::element(AggregateFunction function, Scope scope) {
  AggregateElement result;
  if (function != AggregateFunction::kBraces || dice_.percent(35)) {
    result.condition = literals_.condition(scope);
  }
  if (function == AggregateFunction::kBraces) {
    result.literal = Literal{literals_.sign(), literals_.simple_body_atom(scope)};
  } else {
    result.tuple = tuple(scope);
  }
  return result;
}

Aggregate BodyGenerator::unguarded_aggregate(const Scope& scope) {
  using enum AggregateFunction;
  const AggregateFunction function =
      dice_.pick({kBraces, kCount, kCount, kSum, kSum, kSum, kSumPlus, kMin, kMax});
  const int most_elements = features_.variables ? 3 : 4;
  return {.function = function,
          .elements = dice_.several(1, most_elements, [&] { return element(function, scope); })};
}

Guard BodyGenerator::guard(AggregateFunction function, const Scope& scope) {
  const Relation relation = literals_.relation();
  if (dice_.percent(2)) {
    return {relation, value_term(dice_.pick({Symbol::infimum(), Symbol::supremum()}))};
  }
  if (dice_.percent(20)) {
    return {relation, literals_.term(scope)};
  }
  const bool may_be_negative = function == AggregateFunction::kSum && dice_.percent(40);
  return {relation, number(may_be_negative ? dice_.between(-2, 3) : dice_.pick({0, 1, 1, 2}))};
}

void BodyGenerator::add_guards(Aggregate& aggregate, const Scope& scope) {
  const bool has_left = dice_.percent(45);
  if (has_left) {
    aggregate.left = guard(aggregate.function, scope);
  }
  if (!has_left || dice_.percent(40)) {
    aggregate.right = guard(aggregate.function, scope);
  }
}

BodyItem BodyGenerator::assignment(const Term& result, const Scope& scope) {
  if (!features_.aggregates || (features_.external_atoms && dice_.percent(50))) {
    return ExternalAtom{
        .source = Source::kCount, .predicates = {literals_.body_predicate().name}, .outputs = {result}};
  }
  Aggregate aggregate = unguarded_aggregate(scope);
  (dice_.percent(75) ? aggregate.left : aggregate.right) = Guard{Relation::kEqual, result};
  return aggregate;
}

ExternalAtom BodyGenerator::external_atom(const Scope& scope) {
  const bool negated = features_.negation && dice_.percent(30);
  if (vocabulary_.has_edges && dice_.percent(25)) {
    return {negated,
            Source::kReach,
            {kEdgePredicate},
            Symbol::integer(dice_.between(1, 2)),
            {literals_.simple_term(scope)}};
  }
  using enum Source;
  const Predicate input = literals_.body_predicate();
  ExternalAtom external{negated, dice_.pick({kId, kId, kNeg, kEven, kCount, kDiff}), {input.name}};
  if (external.source == kDiff) {
    external.predicates.push_back(literals_.body_predicate().name);
  }
  if (external.source == kId || external.source == kDiff) {
    external.outputs = literals_.simple_arguments(input, scope);
  } else if (external.source == kCount) {
    external.outputs = {dice_.percent(70) ? number(dice_.between(0, 2)) : literals_.simple_term(scope)};
  }
  return external;
}

// These sources return only values that their inputs hold, so grounding stays finite on cycles.
ExternalAtom BodyGenerator::external_binder(Scope& scope) {
  const Term fresh = variable(scope.fresh_name());
  scope.variables.push_back(fresh.name);
  if (vocabulary_.has_edges && dice_.percent(60)) {
    return {false, Source::kReach, {kEdgePredicate}, Symbol::integer(1), {fresh}};
  }
  const auto unary_predicate = [&] {
    Predicate predicate;
    while (predicate.arity != 1) {
      predicate = literals_.body_predicate();
    }
    return predicate.name;
  };
  if (dice_.percent(50)) {
    return {.source = Source::kId, .predicates = {unary_predicate()}, .outputs = {fresh}};
  }
  const std::string minuend = dice_.percent(60) ? kRangePredicate : unary_predicate();
  return {.source = Source::kDiff, .predicates = {minuend, unary_predicate()}, .outputs = {fresh}};
}

}  // namespace hexane::reference
