#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/instantiate/atom_history.hpp"
#include "grounder/instantiate/relation.hpp"
#include "grounder/instantiate/rule_writer.hpp"
#include "grounder/rewrite/flat_program.hpp"

namespace hexane::grounder {

/// The relations of all predicates, and the ground rules that put rows into them.
class Database {
 public:
  using Bodies = std::vector<std::vector<Literal>>;

  /// With a `history`, it refuses new rules for the atoms that a solver has already.
  Database(Context& context, FlatProgram& flat, GroundProgram& program, RuleConsumer consumer,
           AtomHistory* history = nullptr);

  /// Gives each predicate that is in use a relation that can grow.
  void open_step();
  /// The same for those that are new in the middle of a step.
  void add_new_relations();
  /// Drops the auxiliary predicates, apart from those of the flat program's directives.
  void close_step();

  Context& context() const { return context_; }
  SymbolTable& symbols() const { return context_.symbols; }
  const FlatProgram& flat() const { return flat_; }
  GroundProgram& program() const { return program_; }
  RuleWriter& writer() { return writer_; }
  Relation& relation(PredicateId predicate) { return relations_[predicate]; }
  /// Null if no rule has named the predicate.
  const Relation* find(Signature predicate) const;

  /// Whether a constraint with too many instances may be left to the search.
  bool may_keep_back() const { return may_keep_back_ && context_.techniques.lazy_constraints; }
  void allow_keeping_back(bool is_allowed) { may_keep_back_ = is_allowed; }

  /// Names the statement that the work from now on belongs to.
  void work_on(Origin origin);

  /// The literal of an atom of the user's, which is false if it has no row.
  Literal literal_of(Symbol atom) const;

  /// Adds one instance of a rule with one head atom. The body has no constants.
  void derive(HeadKind kind, Relation& relation, Tuple head, Literals body) {
    const auto [row, is_new] = relation.insert(head);
    if (kind != HeadKind::kDomain && (is_new || relation.literal(row) != kTrue)) {
      support(kind, relation, row, is_new, body);
    }
  }

  /// The literal of an atom that may be true, with a new row if it needs one.
  Literal declare(Relation& relation, Tuple atom);

  /// Whether the atom's value comes from outside: it is settled, or an `#external` that is in no head so far.
  bool is_given(Literal atom) const { return only_declared_.contains(atom.variable()) || is_settled(atom); }
  /// Whether the literal of an alias from an earlier step has changed in this one.
  bool has_changed_earlier_alias() const { return has_changed_earlier_alias_; }

  /// The literal for `sign atom`. If the atom may yet be derived, it gets its number now.
  Literal negative_literal(ast::Sign sign, Relation& relation, Tuple atom);

  /// While this is on, the bodies of the auxiliary atoms that aliases turn into are kept.
  void remember_definitions(bool is_on) { remembers_definitions_ = is_on; }
  /// Those bodies, or null.
  const Bodies* definition_of(Literal atom) const;

 private:
  void support(HeadKind kind, Relation& relation, Row row, bool is_new, Literals body);
  void support_alias(Relation& relation, Row row, bool is_new, Literals body);
  void define(Literal atom, Literals body);
  Literal number_atom(Relation& relation, Row row);
  bool is_settled(Literal atom) const { return history_ != nullptr && history_->is_settled(atom); }
  void refuse_redefinition(const Relation& relation, Row row);

  Context& context_;
  FlatProgram& flat_;
  GroundProgram& program_;
  RuleWriter writer_;
  AtomHistory* history_;
  bool may_keep_back_ = false;
  bool has_changed_earlier_alias_ = false;
  std::vector<Relation> relations_;
  std::unordered_set<solver::Variable> only_declared_;
  bool remembers_definitions_ = false;
  std::unordered_map<std::uint32_t, Bodies> definitions_;  // by literal
};

}  // namespace hexane::grounder
