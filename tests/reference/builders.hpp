#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "tests/reference/syntax.hpp"

// Shorthands for writing syntax trees.
namespace hexane::reference {

inline Term value_term(Symbol value) {
  return {.value = std::move(value)};
}
inline Term number(std::int64_t value) {
  return value_term(Symbol::integer(value));
}
inline Term constant(std::string name) {
  return value_term(Symbol::function(std::move(name)));
}
inline Term anonymous() {
  return value_term({.kind = Symbol::Kind::kWildcard});
}
inline Term variable(std::string name) {
  return {.kind = Term::Kind::kVariable, .name = std::move(name)};
}

inline Term function(std::string name, std::vector<Term> arguments) {
  return {.kind = Term::Kind::kFunction, .name = std::move(name), .arguments = std::move(arguments)};
}

inline Term unary(std::string operation, Term operand) {
  return {.kind = Term::Kind::kUnary, .name = std::move(operation), .arguments = {std::move(operand)}};
}

inline Term binary(Term left, std::string operation, Term right) {
  return {.kind = Term::Kind::kBinary,
          .name = std::move(operation),
          .arguments = {std::move(left), std::move(right)}};
}

inline Term interval(Term first, Term last) {
  return {.kind = Term::Kind::kInterval, .arguments = {std::move(first), std::move(last)}};
}

inline Term pool(std::vector<Term> alternatives) {
  return {.kind = Term::Kind::kPool, .arguments = std::move(alternatives)};
}

inline Atom atom(std::string predicate, std::vector<Term> arguments = {}) {
  return {std::move(predicate), std::move(arguments)};
}

inline Literal positive(Atom content) {
  return {Sign::kPositive, std::move(content)};
}
inline Literal negative(Atom content) {
  return {Sign::kNot, std::move(content)};
}
inline Literal doubly_negative(Atom content) {
  return {Sign::kNotNot, std::move(content)};
}

inline Literal comparison(Term left, Relation relation, Term right) {
  return {Sign::kPositive, Comparison{std::move(left), relation, std::move(right)}};
}

inline Rule disjunctive_rule(const std::vector<Atom>& atoms, Body body = {}) {
  Disjunction head;
  for (const Atom& element : atoms) {
    head.elements.push_back({positive(element)});
  }
  return {std::move(head), std::move(body)};
}

inline Rule choice_rule(const std::vector<Atom>& atoms, Body body = {}) {
  Aggregate head;
  for (const Atom& element : atoms) {
    head.elements.push_back({.literal = positive(element)});
  }
  return {std::move(head), std::move(body)};
}

inline Rule rule(const Atom& head, Body body) {
  return disjunctive_rule({head}, std::move(body));
}
inline Rule fact(const Atom& head) {
  return rule(head, {});
}
inline Rule constraint(Body body) {
  return disjunctive_rule({}, std::move(body));
}

inline Program with_facts(Program program, const std::vector<Atom>& atoms) {
  for (const Atom& added : atoms) {
    program.statements.emplace_back(fact(added));
  }
  return program;
}

}  // namespace hexane::reference
