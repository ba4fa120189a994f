#pragma once

#include <span>
#include <vector>

#include "grounder/solving_steps/ground_step.hpp"
#include "grounder/solving_steps/loops_across_steps.hpp"
#include "grounder/solving_steps/step_results.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Some of the text of a `#program` part, with values for its parameters.
struct PartInstance {
  std::span<const ast::Fact> facts;
  std::span<const ast::Statement> statements;
  std::vector<std::pair<Name, Symbol>> parameters;
};

/// Grounds a program part by part. Each sees the atoms so far, and no part is grounded again unless it is
/// asked for. A *step* is all that is added until a solver takes it.
class StepGrounder {
 public:
  StepGrounder(Context& context, SourceAccess& source_access)
      : context_(context), source_access_(source_access) {}

  /// `directives` has the constants, and says what to show and to project on. If the parts have a mistake
  /// that needs no instantiation, such as an unsafe rule, they are left out and the grounder `is_intact`.
  void ground(std::span<const PartInstance> parts, const ast::Program& directives);
  bool is_intact() const { return is_intact_; }

  /// Throws an `InputError` for a positive loop across steps.
  GroundStep take_step();

  /// That of all steps.
  const GroundProgram& program() const { return program_; }
  /// Its rules from this one on belong to the current step.
  std::uint32_t first_rule_of_step() const { return first_rule_; }
  /// False if there is no such atom, and true for a fact.
  Literal literal_of(Symbol atom) const { return database_.literal_of(atom); }

  const std::map<Literal, ExternalDeclaration::Value>& externals() const { return history_.externals(); }
  /// Declares an external atom, or changes its value.
  void set_external(Literal atom, ExternalDeclaration::Value value) {
    history_.declare_external(atom, value);
  }
  /// Makes an external atom false for good.
  void release(Literal atom);
  /// Each has the origin of its declaration.
  const std::vector<ExternalDeclaration>& declarations() const { return declarations_; }

  // Ground rules can be added directly. Call `begin_rules` first, and `ground` no sooner than `end_rules`.

  void begin_rules();
  /// The atom of this name, which may be a fact. With no name, a new one.
  Literal add_atom(Symbol name);
  /// Any literal may be a constant. Throws an `InputError` if a head is settled.
  void add_rule(const Rule& rule);
  /// Like a rule without a body, but later groundings know that the atom is true.
  void add_fact(Symbol name);
  /// Each call counts on its own.
  void add_cost(std::int64_t priority, WeightedLiteral cost);
  void add_heuristic(Heuristic heuristic, Literals condition);
  void add_edge(Symbol from, Symbol to, Literals condition);
  void add_projection(Literals atoms);
  void end_rules(const ast::Program& directives);

 private:
  void flatten_all(std::span<const PartInstance> parts, const ast::Program& directives,
                   std::vector<Symbol>& facts);
  Relation& relation_of(PredicateId predicate);
  void finish(const ast::Program& directives);

  Context& context_;
  SourceAccess& source_access_;
  bool is_intact_ = true;
  FlatProgram flat_;
  GroundProgram program_;
  AtomHistory history_;
  Database database_{context_, flat_, program_, nullptr, &history_};
  StepResults results_{flat_, database_};
  LoopsAcrossSteps loops_;
  Location first_cost_;
  std::vector<ExternalDeclaration> declarations_;
  bool has_projection_ = false;
  std::int64_t direct_costs_ = 0;
  // Where those of the current step begin, and where the rules begin whose heads `history_` does not know.
  std::uint32_t first_rule_ = 0;
  std::size_t first_call_ = 0;
  std::uint32_t first_unread_rule_ = 0;
};

}  // namespace hexane::grounder
