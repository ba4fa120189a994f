#pragma once

#include "grounder/grounder.hpp"

namespace hexane::grounder {

/// Adds a batch that is ground already, and has no text, to a growing program. The grounder must do nothing
/// else until `end`.
class DirectRules {
 public:
  explicit DirectRules(Grounder& grounder);

  /// The atom of this name, which may be a fact. With no name, a new one.
  Literal add_atom(Symbol name);
  /// Any literal may be a constant. Throws an `InputError` if a head is settled.
  void add_rule(const Rule& rule);
  /// Like a rule without a body, but later batches know that the atom is true.
  void add_fact(Symbol name);
  /// Each call counts on its own.
  void add_cost(std::int64_t priority, WeightedLiteral cost);
  void add_heuristic(Heuristic heuristic, Literals condition);
  void add_constraint(const ConstraintKind& kind, Symbol atom, Literals condition);
  void show(Symbol term, Literal condition);
  void add_projection(Literals atoms);
  void declare_external(Literal atom, ExternalDeclaration::Value value) {
    history_.declare_external(atom, value);
  }
  void release(Literal atom) { grounder_.release(atom); }

  void end();

 private:
  Relation& relation_of(PredicateId predicate);

  Grounder& grounder_;
  Database& database_ = grounder_.database();
  FlatProgram& flat_ = grounder_.flat();
  GroundProgram& program_ = grounder_.program();
  AtomHistory& history_ = grounder_.history();
  SymbolTable& symbols_ = database_.symbols();
  Origin origin_;
  std::int64_t costs_ = 0;
};

}  // namespace hexane::grounder
