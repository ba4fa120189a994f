#pragma once

#include "tests/reference/body_generator.hpp"

namespace hexane::reference {

// Random statements, put together into a program of unknown ground size.
class StatementGenerator {
 public:
  StatementGenerator(Dice& dice, const Features& features, const Vocabulary& vocabulary)
      : dice_(dice),
        features_(features),
        vocabulary_(vocabulary),
        literals_(dice, features, vocabulary),
        bodies_(dice, features, vocabulary) {}

  Program program() &&;

 private:
  void add(Statement statement);
  void add_facts();
  void add_guess();
  void add_loop();
  void add_rule();
  void add_constraint();
  void add_assignment();
  void add_optimization();
  void add_show();
  void add_external_declarations();

  Head head(const Scope& scope);
  Disjunction disjunction(const Scope& scope);
  ConditionalLiteral disjunct(const Scope& scope);
  Aggregate head_aggregate(AggregateFunction function, const Scope& scope);
  WeakConstraint with_cost(Body body, const Scope& scope);
  Body plain_body(Scope& scope);

  Dice& dice_;
  const Features& features_;
  const Vocabulary& vocabulary_;
  LiteralGenerator literals_;
  BodyGenerator bodies_;
  Program program_;
};

}  // namespace hexane::reference
