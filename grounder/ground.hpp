#pragma once

#include <functional>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/ground_program.hpp"
#include "grounder/instantiate/rule_writer.hpp"

namespace hexane::grounder {

struct GroundingOptions {
  /// Atoms that may or may not be given as facts. Nothing is simplified by their value.
  /// They become `GroundProgram::inputs`, in this order.
  std::vector<Symbol> open_atoms;
  /// If set, it names predicates without rules. An open atom of these is its own input, with no rule in
  /// between.
  std::function<bool(Signature)> is_underived;
  /// More facts. No constant is replaced in these.
  std::vector<Symbol> given_facts;
  /// If set, it gets the rules, and the result has none.
  RuleConsumer consumer;
  /// Whether `:- p, -p.` goes without saying.
  bool forbids_contradictions = true;
  /// Otherwise a constraint with very many is kept back, and only a solver can make them.
  bool needs_all_instances = false;
};

/// Grounds a program as the only batch of a `Grounder`.
/// Throws an `InputError` for an unsafe rule, an overflow or a wrong use of a source.
GroundProgram ground(ast::Program program, Context& context, SourceAccess& source_access,
                     const GroundingOptions& options = {});

/// Throws the errors of `ground` that need no instantiation, such as an unsafe rule.
void check_rules(ast::Program program, Context& context, SourceAccess& source_access);

/// Moves facts with intervals, pools or arithmetic from `statements` to `facts`, and applies the constants to
/// all facts.
void evaluate_facts(ast::Program& program, Context& context, SourceAccess& source_access);

}  // namespace hexane::grounder
