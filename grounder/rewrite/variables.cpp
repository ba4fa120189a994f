#include "grounder/rewrite/variables.hpp"

#include <algorithm>

namespace hexane::grounder {

Variables Variables::global_in(const ast::Statement& statement) {
  Variables globals;
  const auto add_guards = [&](const ast::Aggregate& aggregate) {
    for (const ast::Guard& guard : aggregate.guards) {
      globals.add(guard.bound);
    }
  };
  for (const ast::Element& element : statement.head) {
    if (element.condition.empty()) {
      globals.add(element);
    }
  }
  if (statement.aggregate) {
    add_guards(*statement.aggregate);
  }
  globals.add(statement.terms);
  globals.add(statement.body.literals);
  std::ranges::for_each(statement.body.aggregates, add_guards);
  for (const ast::ExternalAtom& atom : statement.body.externals) {
    globals.add(atom.inputs);
    globals.add(atom.outputs);
  }
  return globals;
}

void Variables::add(const ast::Term& term) {
  if (term.kind == ast::Term::Kind::kVariable) {
    places_.try_emplace(term.name, term.location);
  }
  add(term.arguments);
}

void Variables::add(const ast::Element& element) {
  add(element.tuple);
  if (element.literal) {
    add(*element.literal);
  }
  add(element.condition);
}

Variables Variables::filter(const Variables& other, bool is_in_other) const {
  Variables kept;
  for (const auto& place : places_) {
    if (other.places_.contains(place.first) == is_in_other) {
      kept.places_.insert(place);
    }
  }
  return kept;
}

bool has_anonymous_variable(const ast::Term& term) {
  return term.kind == ast::Term::Kind::kAnonymous ||
         std::ranges::any_of(term.arguments, has_anonymous_variable);
}

}  // namespace hexane::grounder
