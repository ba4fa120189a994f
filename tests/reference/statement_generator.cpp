#include "tests/reference/statement_generator.hpp"

#include <utility>

#include "tests/reference/builders.hpp"

namespace hexane::reference {

Program StatementGenerator::program() && {
  const auto repeat = [this](int low, int high, void (StatementGenerator::*add_one)()) {
    for (int left = dice_.between(low, high); left > 0; --left) {
      (this->*add_one)();
    }
  };
  const int extra = features_.dense_loops ? 3 : 0;
  add_facts();
  repeat(1, 3, &StatementGenerator::add_guess);
  repeat(extra / 2, 1 + extra, &StatementGenerator::add_loop);
  repeat(2 + extra, 6 + 2 * extra, &StatementGenerator::add_rule);
  if (features_.constraints) {
    const int fewest = vocabulary_.is_for_input_problem ? 1 : 0;
    repeat(fewest, 1 + 2 * fewest, &StatementGenerator::add_constraint);
  }
  if (vocabulary_.has_results) {
    add_assignment();
  }
  if (features_.optimization) {
    repeat(1, 3, &StatementGenerator::add_optimization);
  }
  if (features_.show && dice_.percent(60)) {
    repeat(1, 4, &StatementGenerator::add_show);
  }
  if (features_.external_declarations) {
    add_external_declarations();
  }
  if (dice_.percent(50)) {
    dice_.shuffle(program_.statements);
  }
  return std::move(program_);
}

void StatementGenerator::add(Statement statement) {
  program_.statements.push_back(std::move(statement));
}

void StatementGenerator::add_facts() {
  if (features_.variables && features_.intervals_and_pools) {
    add(fact(atom(kRangePredicate, {interval(number(1), number(vocabulary_.largest_value))})));
  } else if (features_.variables) {
    for (int value = 1; value <= vocabulary_.largest_value; ++value) {
      add(fact(atom(kRangePredicate, {number(value)})));
    }
  }
  if (!vocabulary_.is_for_input_problem && dice_.percent(35)) {
    add(fact(literals_.head_atom({})));
  }
  if (!vocabulary_.is_for_input_problem && vocabulary_.has_edges) {
    add(fact(atom(kEdgePredicate, {number(1), number(dice_.between(1, vocabulary_.largest_value))})));
  }
}

// Without a guess, most programs would have one answer set, and most of their rules would never apply.
void StatementGenerator::add_guess() {
  Scope scope;
  Body body;
  if (features_.variables && dice_.percent(60)) {
    scope = {{"X"}, {"X"}};
    body.emplace_back(positive(atom(kRangePredicate, {variable("X")})));
  }
  const std::vector<Atom> atoms{literals_.simple_head_atom(scope), literals_.simple_head_atom(scope)};
  const auto body_with = [&](Literal literal) {
    Body longer = body;
    longer.emplace_back(std::move(literal));
    return longer;
  };
  if (features_.choices && dice_.percent(60)) {
    add(choice_rule(atoms, body));
  } else if (features_.disjunction && dice_.percent(50)) {
    add(disjunctive_rule(atoms, body));
  } else if (features_.double_negation && dice_.percent(30)) {
    add(rule(atoms[0], body_with(doubly_negative(atoms[0]))));
  } else if (features_.negation) {
    add(rule(atoms[0], body_with(negative(atoms[1]))));
    add(rule(atoms[1], body_with(negative(atoms[0]))));
  }
}

// A positive cycle. Its atoms may share a disjunction, which makes it a head cycle.
void StatementGenerator::add_loop() {
  const std::vector<Atom> atoms = dice_.several(2, 3, [&] { return literals_.simple_head_atom({}); });
  for (std::size_t index = 0; index < atoms.size(); ++index) {
    Scope scope;
    Body body = dice_.percent(45) ? bodies_.body(scope, 1, 1) : Body{};
    body.emplace_back(positive(atoms[(index + 1) % atoms.size()]));
    add(rule(atoms[index], std::move(body)));
  }
  if (features_.disjunction && dice_.percent(50)) {
    Scope scope;
    add(disjunctive_rule(atoms, bodies_.body(scope, 0, 1)));
  }
}

void StatementGenerator::add_rule() {
  Scope scope;
  Body body = bodies_.body(scope, 1, dice_.pick({1, 2, 2, 3}));
  add(Rule{head(scope), std::move(body)});
}

void StatementGenerator::add_constraint() {
  Scope scope;
  add(constraint(bodies_.body(scope, dice_.pick({1, 2, 2}), 3)));
}

void StatementGenerator::add_assignment() {
  const Term result = variable("N");
  const auto add_use = [&](Body body, const Scope& scope) {
    body.emplace_back(comparison(result, literals_.relation(), number(1)));
    add(Rule{head(scope), std::move(body)});
  };
  Scope scope;
  Body body = dice_.percent(25) ? bodies_.binders(scope) : Body{};
  body.push_back(bodies_.assignment(result, scope));
  if (dice_.percent(20)) {
    add_use(body, scope);
    return;
  }
  add(rule(atom(kResultPredicate, {result}), body));
  if (dice_.percent(40)) {
    add_use({positive(atom(kResultPredicate, {result}))}, {});
  }
}

Head StatementGenerator::head(const Scope& scope) {
  using enum AggregateFunction;
  if (features_.choices && dice_.percent(20)) {
    return head_aggregate(kBraces, scope);
  }
  if (features_.head_aggregates && dice_.percent(15)) {
    return head_aggregate(dice_.pick({kCount, kSum, kSum, kSumPlus, kMin, kMax}), scope);
  }
  if (features_.disjunction && dice_.percent(30)) {
    return disjunction(scope);
  }
  return Disjunction{{{positive(literals_.head_atom(scope))}}};
}

Disjunction StatementGenerator::disjunction(const Scope& scope) {
  const int fewest = dice_.percent(10) ? 1 : 2;
  return {dice_.several(fewest, 3, [&] { return disjunct(scope); }),
          features_.dlv_disjunction && dice_.percent(40) ? "v" : dice_.pick({"|", "|", ";"})};
}

ConditionalLiteral StatementGenerator::disjunct(const Scope& scope) {
  const Sign sign = dice_.percent(35) ? literals_.sign() : Sign::kPositive;
  if (!features_.conditional_literals || dice_.percent(70)) {
    return {{sign, literals_.head_atom(scope)}};
  }
  Scope local = scope;
  const Condition condition = literals_.condition(local);
  return {{sign, literals_.simple_head_atom(local)}, condition};
}

Aggregate StatementGenerator::head_aggregate(AggregateFunction function, const Scope& scope) {
  const bool is_choice = function == AggregateFunction::kBraces;
  Aggregate aggregate{.function = function};
  aggregate.elements = dice_.several(1, 3, [&] {
    Scope local = scope;
    AggregateElement element;
    if (dice_.percent(35)) {
      element.condition = literals_.condition(local);
    }
    const Sign sign = dice_.percent(20) ? literals_.sign() : Sign::kPositive;
    element.literal = Literal{sign, literals_.head_atom(local)};
    if (!is_choice) {
      element.tuple = bodies_.tuple(local);
    }
    return element;
  });
  if (dice_.percent(is_choice ? 50 : 90)) {
    bodies_.add_guards(aggregate, scope);
  }
  return aggregate;
}

Body StatementGenerator::plain_body(Scope& scope) {
  const Condition literals = literals_.condition(scope);
  return Body(literals.begin(), literals.end());
}

WeakConstraint StatementGenerator::with_cost(Body body, const Scope& scope) {
  const std::vector<Term> tuple = bodies_.tuple(scope);
  const Term priority =
      dice_.percent(15) ? literals_.simple_term(scope) : number(dice_.pick({-1, 0, 0, 1, 1, 2}));
  return {std::move(body), tuple.front(), priority, {tuple.begin() + 1, tuple.end()}};
}

void StatementGenerator::add_optimization() {
  if (dice_.percent(50)) {
    Scope scope;
    const Body body = bodies_.body(scope, 1, 2);
    add(with_cost(body, scope));
    return;
  }
  const auto element = [&] {
    Scope scope;
    const Body body = plain_body(scope);
    return with_cost(body, scope);
  };
  add(Optimize{dice_.percent(40), dice_.several(1, 3, element)});
}

void StatementGenerator::add_show() {
  if (dice_.percent(8)) {
    add(ShowSignature{});
    return;
  }
  if (dice_.percent(55)) {
    const Atom example = literals_.simple_body_atom({});
    add(ShowSignature{example.predicate, example.arguments.size(), example.classically_negated});
    return;
  }
  Scope scope;
  const Body body = plain_body(scope);
  const Term term = literals_.term(scope);
  // `a` and `p(...)` may be shown as atoms too.
  add(ShowTerm{dice_.pick({term, function("t", {term}), function("", {term, number(0)}),
                           function("p", {term}), constant("a")}),
               body});
}

void StatementGenerator::add_external_declarations() {
  using enum ExternalDeclaration::Value;
  for (const Predicate& input : vocabulary_.inputs) {
    const auto value = vocabulary_.is_for_input_problem ? kFalse : dice_.pick({kFalse, kFalse, kTrue, kFree});
    if (input.arity == 1 && features_.variables) {
      add(ExternalDeclaration{
          atom(input.name, {variable("X")}), {positive(atom(kRangePredicate, {variable("X")}))}, value});
    } else {
      add(ExternalDeclaration{atom(input.name, literals_.simple_arguments(input, {})), {}, value});
    }
  }
  if (dice_.percent(25)) {
    add(ExternalDeclaration{literals_.simple_head_atom({})});
  }
}

}  // namespace hexane::reference
