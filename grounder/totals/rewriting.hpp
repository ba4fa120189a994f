#pragma once

#include <cstddef>
#include <vector>

#include "grounder/dependencies/predicate_graph.hpp"
#include "grounder/ground.hpp"
#include "grounder/totals/elimination.hpp"

namespace hexane::grounder::totals {

/// Whether the caller needs a literal for each shown atom, as consequences and projection do.
enum class ShownAtoms : bool { kMayBeComputed, kNeedLiterals };

/// A predicate that has given way to two others.
struct ReplacedPredicate {
  Signature written;
  /// Of the value among its arguments. The others are the *key*.
  std::size_t position = 0;
  /// The keys that have a total. With formulas, this has the place of the whole predicate, and the next are
  /// unused.
  Signature keys;
  /// Key, weight, and a term that tells the part from the others.
  Signature parts;
  /// Key, and the bounds that the rule itself sets for the value. It has atoms only if there are
  /// `comparisons`.
  Signature bounds;
  std::vector<Comparison> comparisons;
  bool is_shown = false;
  Location location;
  Location sum_location;
};

/// Whether it has the form `C = #sum { ... }`.
bool is_assignment(const ast::Aggregate& aggregate);

/// Whether the statement may show an atom of the predicate as a term.
bool may_show(const ast::Statement& statement, Signature predicate, const ast::Program& program,
              const SymbolTable& symbols);

/// What a rewriting must know of the batches before its own.
struct Earlier {
  PredicateGraph::Given predicates;
  WeakTuples weak_tuples;
};

PredicateGraph graph_of(const ast::Program& program, PredicateGraph::Given given, const SymbolTable& symbols,
                        SourceAccess& sources);

/// What a rewriting has taken out of a program.
struct Rewritten {
  std::vector<ReplacedPredicate> predicates;
  /// The weak constraints whose parts now pay for themselves, with the tags in the tuples of those parts.
  std::vector<ast::Statement> weak_constraints;
  std::vector<Symbol> payment_tags;
  /// The other statements that have read the predicates.
  std::vector<ast::Statement> readers;
  /// With formulas: the rules of the predicates, and the names of the costs that the weak constraints have
  /// become.
  std::vector<ast::Statement> definitions;
  std::vector<Symbol> formula_costs;
};

/// Rewrites the statements that have or read a total, where it can.
Rewritten rewrite(ast::Program& program, Earlier earlier, Context& context, SourceAccess& sources,
                  ShownAtoms shown_atoms);

}  // namespace hexane::grounder::totals
