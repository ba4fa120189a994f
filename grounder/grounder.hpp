#pragma once

#include <map>
#include <utility>
#include <vector>

#include "grounder/ground.hpp"
#include "grounder/instantiate/results.hpp"
#include "grounder/rewrite/constants.hpp"

namespace hexane::grounder {

/// Whether a program may get more rules after a solver has seen it.
enum class Growth : bool { kNone, kInSteps };

/// Grounds a program in *batches* of facts and statements. Each sees the atoms of those before it, since the
/// relations live as long as the grounder does. An ordinary program is one batch.
class Grounder {
 public:
  Grounder(Context& context, Growth growth, RuleConsumer consumer = {})
      : context_(context),
        growth_(growth),
        database_(context, flat_, program_, std::move(consumer),
                  growth == Growth::kInSteps ? &history_ : nullptr) {}

  /// Takes from `directives` what to show and to project on, from the next batch on.
  void select(const ast::Program& directives);
  /// The three stages: flatten the statements, load the given atoms, and instantiate. If the batch has a
  /// mistake that needs no instantiation, such as an unsafe rule, it is left out, and the grounder
  /// `is_intact`.
  void ground(ast::Program batch, SourceAccess& sources, const GroundingOptions& options = {});
  /// The first stage alone. The grounder is of no use afterwards.
  void check(ast::Program batch, SourceAccess& sources);
  bool is_intact() const { return is_intact_; }

  /// Without growth, it has its atoms only after `finish`.
  GroundProgram& program() { return program_; }
  const GroundProgram& program() const { return program_; }
  /// For a program without growth. The grounder is of no use afterwards.
  GroundProgram finish();

  Selection& selection() { return selection_; }
  Results& results() { return results_; }
  Database& database() { return database_; }
  const Database& database() const { return database_; }
  FlatProgram& flat() { return flat_; }
  const Births& births(Signature predicate) { return births_[predicate]; }

  // These are for a program that grows.
  AtomHistory& history() { return history_; }
  const AtomHistory& history() const { return history_; }
  /// All instances of `#external` so far.
  const std::vector<ExternalDeclaration>& declarations() const { return declarations_; }
  /// Makes an external atom false for good.
  void release(Literal atom);
  /// Between these two, `DirectRules` can add a batch that is ground already.
  void begin_batch();
  void end_batch();

 private:
  PredicateId predicate_of(Symbol atom) { return flat_.predicate(context_.symbols.signature(atom), true); }
  void flatten_all(std::vector<ast::Statement> statements, Constants& constants, SourceAccess& sources,
                   ErrorList errors);
  ErrorList redefinitions_among(const std::vector<ast::Fact>& facts) const;
  /// `input` is `kTrue` for a fact.
  void give(Symbol atom, Literal input);
  void load_atoms(ast::Program& batch, std::uint32_t first_step, const GroundingOptions& options);
  void load_late_atoms(std::uint32_t step);
  void note_births(std::uint32_t step);

  Context& context_;
  Growth growth_;
  bool is_intact_ = true;
  Selection selection_;
  FlatProgram flat_;
  GroundProgram program_;
  AtomHistory history_;
  Database database_;
  Results results_{flat_, database_};

  std::vector<ExternalDeclaration> declarations_;
  /// The heads of the rules from this one on are not in the history yet.
  std::uint32_t first_unread_rule_ = 0;

  // For a batch whose statements have several steps.
  std::multimap<std::uint32_t, NamedLiteral> late_atoms_;  // by step
  std::map<Signature, Births> births_;
};

/// Replaces the constants in facts, and drops those that become undefined.
void apply_constants(std::vector<ast::Fact>& facts, Constants& constants);

}  // namespace hexane::grounder
