#pragma once

#include <string>
#include <vector>

#include "tests/reference/dice.hpp"
#include "tests/reference/features.hpp"
#include "tests/reference/syntax.hpp"
#include "tests/reference/vocabulary.hpp"

namespace hexane::reference {

// The variables that are bound at some place in a statement.
struct Scope {
  std::vector<std::string> variables{};
  // Those whose values no rule adds to. Heads compute only with these, which keeps grounding finite.
  std::vector<std::string> ranged{};

  std::string fresh_name() const { return std::string(1, "XYZUVW"[variables.size()]); }
};

// Random terms, atoms, literals and conditions that are safe in a scope.
class LiteralGenerator {
 public:
  LiteralGenerator(Dice& dice, const Features& features, const Vocabulary& vocabulary)
      : dice_(dice), features_(features), vocabulary_(vocabulary) {}

  // A variable or a ground term.
  Term simple_term(const Scope& scope);
  // Possibly with arithmetic, a function, an interval or a pool.
  Term term(const Scope& scope);
  Relation relation();
  Sign sign();

  Predicate body_predicate();
  std::vector<Term> simple_arguments(const Predicate& predicate, const Scope& scope);
  // Atoms with simple terms, which stand for exactly one ground atom.
  Atom simple_head_atom(const Scope& scope);
  Atom simple_body_atom(const Scope& scope);
  Atom head_atom(const Scope& scope);
  Literal body_literal(const Scope& scope);

  // A literal that binds a fresh variable, which is added to the scope.
  Literal binder(Scope& scope);
  // A condition of at least one literal, which may add a local variable to the scope.
  Condition condition(Scope& scope);

 private:
  Term ground_term();
  Term arithmetic_term(const Scope& scope);
  Term multi_valued_term(const Scope& scope);
  Predicate head_predicate();
  Atom simple_atom(const Predicate& predicate, const Scope& scope);
  Literal range_binder(const Term& fresh);

  Dice& dice_;
  const Features& features_;
  const Vocabulary& vocabulary_;
};

}  // namespace hexane::reference
