#include "grounder/totals/elimination.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <span>
#include <utility>

#include "grounder/totals/terms.hpp"

namespace hexane::grounder::totals {

using ast::Term;

namespace {

Term number(std::int64_t value, Location location) {
  return Term::of(Symbol::small_integer(value), location);
}

ast::Aggregate as_aggregate(const Sum& sum) {
  using enum ast::Aggregate::Total;
  return {.function = ast::Aggregate::Function::kSum,
          .elements = sum.parts,
          .guards = sum.guards,
          .location = sum.location,
          .total = sum.is_faithful ? kFaithful : kDirect};
}

ast::Guard linear_guard(Term factor, Term offset, Comparison comparison, Term bound) {
  return {comparison, Term::atom({kEmptyName}, {std::move(factor), std::move(offset), std::move(bound)})};
}

/// Whether the positive atoms of `body` have all variables of `term`.
bool gets_its_value_from(const ast::Body& body, const Term& term) {
  Variables known;
  for (const ast::Literal& literal : body.literals) {
    if (literal.is_positive_atom()) {
      known.add(literal);
    }
  }
  return Variables(term).without(known).size() == 0 && !has_anonymous_variable(term);
}

/// The parts whose weights add up to `term`, in which `value` stands for the sum. `body` learns that the term
/// must be defined.
std::optional<std::vector<ast::Element>> parts_of(const Term& term, Name value, const Sum& sum,
                                                  ast::Body& body) {
  const Term at_zero = replaced(term, value, number(0, term.location));
  if (!linear_part(term, value, at_zero) || has_generator(term)) {
    return std::nullopt;
  }
  std::vector<ast::Element> parts = sum.parts;
  for (ast::Element& part : parts) {
    part.tuple[0] = linear_part(term, value, part.tuple[0]).value();
  }
  parts.push_back({.tuple = {at_zero, number(0, term.location)}});
  body.literals.push_back({.terms = {at_zero, at_zero}});
  return parts;
}

/// A comparison of `body` such as `2 * value < 7` as a guard of the sum, if it can be one.
std::optional<ast::Guard> as_guard(ast::Literal literal, Name value, const ast::Body& body) {
  if (mentions(literal.terms[1], value)) {
    std::swap(literal.terms[0], literal.terms[1]);
    literal.comparison = mirrored(literal.comparison);
  }
  const Term& term = literal.terms[0];
  const Term& bound = literal.terms[1];
  std::optional<Term> factor = linear_part(term, value, number(1, term.location));
  if (!factor || has_generator(term) || mentions(bound, value) ||
      (literal.comparison == Comparison::kEqual && !gets_its_value_from(body, bound))) {
    return std::nullopt;
  }
  return linear_guard(std::move(*factor), replaced(term, value, number(0, term.location)), literal.comparison,
                      bound);
}

}  // namespace

ast::Aggregate equation(const Sum& sum, const Term& value) {
  ast::Aggregate aggregate = as_aggregate(sum);
  aggregate.guards.push_back(
      linear_guard(number(1, sum.location), number(0, sum.location), Comparison::kEqual, value));
  return aggregate;
}

void append_weak_tuples(const std::vector<ast::Statement>& statements, WeakTuples& tuples) {
  for (const ast::Statement& statement : statements) {
    if (statement.kind == ast::Statement::Kind::kWeak) {
      tuples.emplace_back(statement.terms.begin() + 1, statement.terms.end());
    }
  }
}

bool may_collide(std::span<const Term> tuple, std::span<const Term> other, Constants& constants) {
  return std::ranges::equal(tuple, other,
                            [&](const Term& a, const Term& b) { return may_be_equal(a, b, constants); });
}

Elimination::Elimination(const ast::Program& program, WeakTuples earlier, Context& context)
    : context_(context), constants_(program.constants, context), weak_tuples_(std::move(earlier)) {
  append_weak_tuples(program.statements, weak_tuples_);
}

// No name that a user can write starts like this.
Name Elimination::fresh_name(std::string_view prefix) {
  return context_.symbols.intern(fmt::format("#{}{}", prefix, fresh_names_++));
}

Term Elimination::fresh_variable(Location location) {
  return {.kind = Term::Kind::kVariable, .name = fresh_name("V"), .location = location};
}

void Elimination::rename_locals(ast::Element& part, const Variables& globals) {
  std::map<Name, Name> renamed;
  for_each_subterm(part, [&](Term& term) {
    if (term.kind == Term::Kind::kVariable && !globals.contains(term.name)) {
      term.name = renamed.try_emplace(term.name, fresh_name("V")).first->second;
    }
  });
}

std::optional<Sum> Elimination::sum_of(const ast::Aggregate& aggregate, const ast::Statement& statement) {
  using enum ast::Aggregate::Function;
  if (aggregate.function != kSum && aggregate.function != kSumPlus && aggregate.function != kCount) {
    return std::nullopt;
  }
  Sum sum{.location = aggregate.location};
  const Variables globals = Variables::global_in(statement);
  for (const auto& [name, location] : Variables(aggregate.elements).common_with(globals)) {
    sum.keys.push_back(name);
  }
  for (ast::Element part : aggregate.elements) {
    if (part.tuple.empty() || has_generator(part.tuple[0])) {
      return std::nullopt;
    }
    rename_locals(part, globals);
    const Term weight = aggregate.function == kCount ? number(1, sum.location) : part.tuple[0];
    if (aggregate.function == kSumPlus) {
      part.condition.push_back(
          {.comparison = Comparison::kGreater, .terms = {weight, number(0, sum.location)}});
    }
    part.tuple = {weight, Term::atom({kEmptyName}, part.tuple)};
    sum.parts.push_back(std::move(part));
  }
  return sum;
}

std::optional<std::vector<ast::Statement>> Elimination::eliminate(ast::Statement statement, const Term& value,
                                                                  const Sum& sum) {
  // The instances of a DLV weak constraint go by its variables.
  if (statement.kind == ast::Statement::Kind::kDlvWeak || has_kind(statement, Term::Kind::kPool)) {
    return std::nullopt;
  }
  ast::Body& body = statement.body;
  if (gets_its_value_from(body, value)) {
    body.aggregates.push_back(equation(sum, value));
    return std::vector{std::move(statement)};
  }
  if (value.kind != Term::Kind::kVariable || std::ranges::count(sum.keys, value.name) > 0) {
    return std::nullopt;
  }
  const auto comparisons = std::ranges::stable_partition(body.literals, [&](const ast::Literal& literal) {
    return literal.is_atom() || !Variables(literal).contains(value.name);
  });
  const std::vector<ast::Literal> bounds(comparisons.begin(), comparisons.end());
  body.literals.erase(comparisons.begin(), comparisons.end());
  // One aggregate has all bounds, so that the grounder sees whether any value meets them.
  ast::Aggregate aggregate = as_aggregate(sum);
  for (const ast::Literal& bound : bounds) {
    std::optional<ast::Guard> guard = as_guard(bound, value.name, body);
    if (!guard) {
      return std::nullopt;
    }
    aggregate.guards.push_back(std::move(*guard));
  }
  // Without bounds it is true, but keeps the head from becoming a fact.
  if (!aggregate.guards.empty() || (sum.is_faithful && !statement.is_weak())) {
    body.aggregates.push_back(std::move(aggregate));
  }
  if (!mentions(statement, value.name)) {
    return std::vector{std::move(statement)};
  }
  return statement.is_weak() ? pay_by_parts(std::move(statement), value.name, sum) : std::nullopt;
}

std::optional<std::vector<ast::Statement>> Elimination::pay_by_parts(ast::Statement statement, Name value,
                                                                     const Sum& sum) {
  if (!has_tuples_of_its_own(statement, value, sum)) {
    return std::nullopt;
  }
  const Term weight = std::exchange(statement.terms[0], number(0, sum.location));
  std::ranges::replace_if(
      std::span(statement.terms).subspan(2), [&](const Term& term) { return is_variable(term, value); },
      number(0, sum.location));
  const std::optional<std::vector<ast::Element>> parts = parts_of(weight, value, sum, statement.body);
  if (!parts || mentions(statement, value)) {
    return std::nullopt;
  }
  payment_tags_.push_back(Symbol::constant(context_.symbols.invent("#part")));
  statement.terms.push_back(Term::of(payment_tags_.back(), sum.location));
  std::vector<ast::Statement> result;
  Variables globals = Variables::global_in(statement);
  globals.add(weight);
  for (ast::Element part : *parts) {
    // The body's aggregates have the same part, in which these variables must stay local.
    rename_locals(part, globals);
    ast::Statement& payment = result.emplace_back(statement);
    payment.terms[0] = part.tuple[0];
    if (payment.terms[0].kind != Term::Kind::kOperation) {
      payment.terms[0].location = sum.location;  // a weight that is no integer gets one warning, at the sum
    }
    payment.terms.push_back(part.tuple[1]);
    std::ranges::move(part.condition, std::back_inserter(payment.body.literals));
  }
  return result;
}

// Equal tuples count once. So the parts may pay for themselves only if a tuple, without its weight, belongs
// to one statement and one sum.
bool Elimination::has_tuples_of_its_own(const ast::Statement& statement, Name value, const Sum& sum) {
  const auto tuple = std::span(statement.terms).subspan(1);
  std::vector<Name> needed = sum.keys;
  for (const auto& [name, location] : Variables(statement.terms[0])) {
    needed.push_back(name);
  }
  const auto is_in_tuple = [&](Name name) {
    return name == value ||
           std::ranges::any_of(tuple, [&](const Term& term) { return determines(term, name); });
  };
  const auto collides = [&](const std::vector<Term>& other) { return may_collide(tuple, other, constants_); };
  return std::ranges::all_of(needed, is_in_tuple) && std::ranges::count_if(weak_tuples_, collides) <= 1;
}

}  // namespace hexane::grounder::totals
