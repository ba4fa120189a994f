#pragma once

#include <algorithm>
#include <concepts>

#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Calls `visit` with each list of elements.
template <typename Statement, typename Visit>
void for_each_element_list(Statement& statement, const Visit& visit) {
  visit(statement.head);
  if (statement.aggregate) {
    visit(statement.aggregate->elements);
  }
  visit(statement.body.conditionals);
  for (auto& aggregate : statement.body.aggregates) {
    visit(aggregate.elements);
  }
}

/// Calls a function with each outermost term of a part of a program, and with whether it is an atom.
template <typename Visit>
struct TermWalk {
  void operator()(ast::Term& term) const { visit(term, false); }
  void operator()(ast::Guard& guard) const { visit(guard.bound, false); }

  void operator()(ast::Literal& literal) const {
    std::ranges::for_each(literal.terms, [&](ast::Term& term) { visit(term, literal.is_atom()); });
  }

  void operator()(ast::Element& element) const { all(element.tuple, element.literal, element.condition); }
  void operator()(ast::Aggregate& aggregate) const { all(aggregate.elements, aggregate.guards); }
  void operator()(ast::ExternalAtom& atom) const { all(atom.inputs, atom.outputs); }

  void operator()(ast::Statement& statement) const {
    ast::Body& body = statement.body;
    all(statement.head, statement.aggregate, statement.terms, body.literals, body.conditionals,
        body.aggregates, body.externals);
  }

  template <typename Part>
  void operator()(std::vector<Part>& parts) const {
    std::ranges::for_each(parts, *this);
  }

  template <typename Part>
  void operator()(std::optional<Part>& part) const {
    if (part) {
      (*this)(*part);
    }
  }

  template <typename... Parts>
  void all(Parts&... parts) const {
    ((*this)(parts), ...);
  }

  const Visit& visit;
};

template <typename Part, typename Visit>
void for_each_term(Part& part, const Visit& visit) {
  TermWalk<Visit>{visit}(part);
}

/// Calls `visit` with the term, and then with all terms inside it.
template <typename Term, typename Visit>
void for_each_subterm(Term& term, const Visit& visit) {
  visit(term);
  for (Term& argument : term.arguments) {
    for_each_subterm(argument, visit);
  }
}

}  // namespace hexane::grounder
