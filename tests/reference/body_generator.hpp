#pragma once

#include "tests/reference/literal_generator.hpp"

namespace hexane::reference {

// Random bodies, with their aggregates, conditional literals and external atoms.
class BodyGenerator {
 public:
  BodyGenerator(Dice& dice, const Features& features, const Vocabulary& vocabulary)
      : dice_(dice), features_(features), vocabulary_(vocabulary), literals_(dice, features, vocabulary) {}

  // Literals and external atoms that bind up to two global variables, which are added to the empty scope.
  Body binders(Scope& scope);
  // The binders and between `low` and `high` further items, in random order.
  Body body(Scope& scope, int low, int high);

  // An aggregate or a call of &count that gives the variable `result` its values.
  BodyItem assignment(const Term& result, const Scope& scope);

  // These two serve aggregates in heads as well.
  std::vector<Term> tuple(const Scope& scope);
  void add_guards(Aggregate& aggregate, const Scope& scope);

 private:
  BodyItem item(const Scope& scope);
  ConditionalLiteral conditional_literal(Scope scope);
  Aggregate unguarded_aggregate(const Scope& scope);
  AggregateElement element(AggregateFunction function, Scope scope);
  Guard guard(AggregateFunction function, const Scope& scope);
  ExternalAtom external_atom(const Scope& scope);
  ExternalAtom external_binder(Scope& scope);

  Dice& dice_;
  const Features& features_;
  const Vocabulary& vocabulary_;
  LiteralGenerator literals_;
};

}  // namespace hexane::reference
