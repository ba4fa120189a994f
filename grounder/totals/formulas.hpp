#pragma once

#include "grounder/grounder.hpp"
#include "grounder/totals/rewriting.hpp"

namespace hexane::grounder::totals {

/// Keeps totals direct through arithmetic, `#min` and `#max`. A variable that would hold a total holds a
/// *formula*: a term that says how to compute it.
///
///     load(C,L) :- crew(C), L = #sum { ... }.      load'(C,#sum(list of the elements)) :- crew(C).
///     gap(|A-B|) :- load(a,A), load(b,B).          gap'(#abs(-(A,B))) :- load'(a,A), load'(b,B).
///     :- gap(G), G > 9.                            :- gap'(G), &sum { G } > 9.
///
/// The solver has an integer variable for each formula. No total may depend on itself, so by induction over
/// the rules, an answer set has `gap(4)` just if it has some `gap'(F)` where F comes to 4. Comparisons,
/// `#min` and `#max` look only at these values. Sums and costs also count equal tuples once, so they are
/// rewritten only if their tuples differ in the other terms.
///
/// Whether that is so, whether all operands are integers, and whether there are enough values for it to pay,
/// only the instances can tell. So the rules that it needs are first grounded on trial, beside the atoms of
/// `earlier`.
Rewritten rewrite_as_formulas(ast::Program& program, const Earlier& earlier, const Database& atoms,
                              SourceAccess& sources, ShownAtoms shown_atoms);

/// The statement after which one of `Rewritten::formula_costs` is no longer paid.
ast::Statement retraction_of(Symbol cost, SymbolTable& symbols);

}  // namespace hexane::grounder::totals
