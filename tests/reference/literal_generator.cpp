#include "tests/reference/literal_generator.hpp"

#include <utility>

#include "tests/reference/builders.hpp"

namespace hexane::reference {

Term LiteralGenerator::ground_term() {
  if (features_.function_terms && dice_.percent(12)) {
    return dice_.pick({constant("k"), function("f", {number(1)}), value_term(Symbol::string("s"))});
  }
  return number(dice_.between(1, vocabulary_.largest_value));
}

Term LiteralGenerator::simple_term(const Scope& scope) {
  if (!scope.variables.empty() && dice_.percent(80)) {
    return variable(dice_.percent(50) ? scope.variables.back() : dice_.pick(scope.variables));
  }
  return ground_term();
}

// Avoids X+0, X*1 and X*0, which gringo simplifies even where X is no integer.
Term LiteralGenerator::arithmetic_term(const Scope& scope) {
  const Term operand = simple_term(scope);
  switch (dice_.between(0, 7)) {
    case 0:
      return binary(operand, dice_.pick({"+", "-"}), number(1));
    case 1:
      return binary(number(3), "-", operand);
    case 2:
      return binary(operand, dice_.pick({"*", "/", "\\", "**"}), number(2));
    case 3:
      return binary(number(2), "/", binary(operand, "-", number(1)));
    case 4:
      return binary(operand, dice_.pick({"&", "?", "^"}), number(3));
    case 5:
      return unary("|", binary(operand, "-", number(3)));
    case 6:
      return unary(dice_.pick({"-", "~"}), binary(operand, "-", number(3)));
    default:
      const std::string operation = dice_.pick({"+", "-", "/"});
      return binary(operand, operation, simple_term(scope));
  }
}

Term LiteralGenerator::multi_valued_term(const Scope& scope) {
  if (dice_.percent(50)) {
    return pool({simple_term(scope), simple_term(scope)});
  }
  const Term first = dice_.percent(70) ? number(1) : simple_term(scope);
  return interval(first, dice_.percent(60) ? number(vocabulary_.largest_value) : simple_term(scope));
}

Term LiteralGenerator::term(const Scope& scope) {
  if (features_.arithmetic && dice_.percent(18)) {
    return arithmetic_term(scope);
  }
  if (features_.intervals_and_pools && dice_.percent(18)) {
    return multi_valued_term(scope);
  }
  if (features_.function_terms && dice_.percent(8)) {
    return function("f", {simple_term(scope)});
  }
  return simple_term(scope);
}

Relation LiteralGenerator::relation() {
  return dice_.pick({Relation::kEqual, Relation::kNotEqual, Relation::kLess, Relation::kLessEqual,
                     Relation::kGreater, Relation::kGreaterEqual});
}

Sign LiteralGenerator::sign() {
  if (features_.negation && dice_.percent(features_.dense_loops ? 15 : 30)) {
    return Sign::kNot;
  }
  return features_.double_negation && dice_.percent(12) ? Sign::kNotNot : Sign::kPositive;
}

Predicate LiteralGenerator::head_predicate() {
  return dice_.pick(vocabulary_.is_for_input_problem && dice_.percent(10) ? vocabulary_.inputs
                                                                          : vocabulary_.derived);
}

Predicate LiteralGenerator::body_predicate() {
  const int input_chance = vocabulary_.is_for_input_problem ? 40 : 15;
  return dice_.pick(!vocabulary_.inputs.empty() && dice_.percent(input_chance) ? vocabulary_.inputs
                                                                               : vocabulary_.derived);
}

std::vector<Term> LiteralGenerator::simple_arguments(const Predicate& predicate, const Scope& scope) {
  std::vector<Term> arguments;
  while (arguments.size() < predicate.arity) {
    arguments.push_back(simple_term(scope));
  }
  return arguments;
}

Atom LiteralGenerator::simple_atom(const Predicate& predicate, const Scope& scope) {
  // Few predicates have a classical negation, so that its atoms meet each other.
  const bool may_be_negated =
      features_.classical_negation && (predicate.name == "a" || predicate.name == "p");
  return {predicate.name, simple_arguments(predicate, scope), may_be_negated && dice_.percent(30)};
}

Atom LiteralGenerator::simple_head_atom(const Scope& scope) {
  return simple_atom(head_predicate(), scope);
}

Atom LiteralGenerator::simple_body_atom(const Scope& scope) {
  return simple_atom(body_predicate(), scope);
}

Atom LiteralGenerator::head_atom(const Scope& scope) {
  Atom result = simple_head_atom(scope);
  for (Term& argument : result.arguments) {
    if (scope.ranged.size() == scope.variables.size() || dice_.percent(25)) {
      argument = term({.variables = scope.ranged});
    }
  }
  return result;
}

Literal LiteralGenerator::body_literal(const Scope& scope) {
  if (!scope.variables.empty() && dice_.percent(18)) {
    return {sign(), Comparison{term(scope), relation(), term(scope)}};
  }
  if (vocabulary_.has_results && dice_.percent(12)) {
    return {sign(), atom(kResultPredicate, {number(dice_.between(0, 2))})};
  }
  Atom content = simple_body_atom(scope);
  for (Term& argument : content.arguments) {
    // Gringo does not project classically negated atoms, so `not -p(_)` is unsafe.
    const bool is_anonymous =
        features_.anonymous_variables && !content.classically_negated && dice_.percent(20);
    argument = is_anonymous ? anonymous() : term(scope);
  }
  return {sign(), std::move(content)};
}

Literal LiteralGenerator::range_binder(const Term& fresh) {
  if (features_.intervals_and_pools && dice_.percent(25)) {
    return comparison(fresh, Relation::kEqual, multi_valued_term({}));
  }
  if (features_.arithmetic && dice_.percent(15)) {
    const Term linear = dice_.pick(
        {binary(fresh, "+", number(1)), binary(number(2), "*", fresh), binary(number(3), "-", fresh)});
    return positive(atom(kRangePredicate, {linear}));
  }
  return positive(atom(kRangePredicate, {fresh}));
}

Literal LiteralGenerator::binder(Scope& scope) {
  const Scope outer = scope;
  const Term fresh = variable(scope.fresh_name());
  scope.variables.push_back(fresh.name);
  if (features_.arithmetic && !outer.ranged.empty() && dice_.percent(20)) {
    scope.ranged.push_back(fresh.name);
    const Term operand = variable(dice_.pick(outer.ranged));
    return comparison(fresh, Relation::kEqual, binary(operand, dice_.pick({"+", "-"}), number(1)));
  }
  if (dice_.percent(35)) {
    scope.ranged.push_back(fresh.name);
    return range_binder(fresh);
  }
  Atom content;
  while (content.arguments.empty()) {
    content = simple_body_atom(outer);
  }
  Term& argument = dice_.percent(50) ? content.arguments.front() : content.arguments.back();
  argument = features_.function_terms && dice_.percent(8) ? function("f", {fresh}) : fresh;
  return positive(std::move(content));
}

Condition LiteralGenerator::condition(Scope& scope) {
  Condition literals{features_.variables && dice_.percent(50) ? binder(scope) : body_literal(scope)};
  if (dice_.percent(30)) {
    literals.push_back(body_literal(scope));
  }
  return literals;
}

}  // namespace hexane::reference
