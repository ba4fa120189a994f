#pragma once

#include <functional>
#include <set>
#include <vector>

#include "grounder/grounder.hpp"
#include "grounder/totals/rewriting.hpp"

namespace hexane::grounder {

using totals::ShownAtoms;

/// Grounds batches, but not once for each value of a *total* such as `total(C) :- C = #sum { ... }.`
///
/// A bound on `C` becomes a bound on the sum, and the cost `C` becomes a cost for each element. If the batch
/// has no other use for `total`, it gets no atoms, and goes into `GroundProgram::totals`. formulas.hpp says
/// how that is done for arithmetic on several totals.
///
/// A later batch or a caller may need those atoms after all, and a later cost may have the same tuple, which
/// counts once. Then the rewriting is *undone*: the atoms are grounded from the parts of the sum, and the
/// weak constraints take the place of the parts' costs again. That happens before anything that these read
/// can grow, so the program is then the one that it would have been.
///
/// That is so only while the total's atoms have no second rule, which a rewritten reader would not see. So
/// the readers are grounded as written too, and then the rewritten ones follow from them. Where that cannot
/// be done, the atoms are sealed, and a second rule is an error.
class DirectTotals {
 public:
  DirectTotals(Grounder& grounder, Context& context) : grounder_(grounder), context_(context) {}

  void ground(ast::Program batch, SourceAccess& sources, ShownAtoms shown_atoms);

  enum class Use : bool { kReading, kDefining };
  /// Whether `prepare` has something to undo.
  bool is_in_the_way(Signature predicate, Use use) const;
  /// Makes sure that the predicate has all its atoms, or that it can get more.
  void prepare(Signature predicate, Use use, SourceAccess& sources);
  void make_all_atoms(SourceAccess& sources);
  /// Call it before each search. Until then, `GroundProgram::totals` also has the totals that have got atoms,
  /// since a search that is running does not know these atoms.
  void prepare_for_search(ShownAtoms shown_atoms, SourceAccess& sources);

 private:
  /// What it takes to undo the rewriting of one batch.
  struct Undo {
    totals::Rewritten rewritten;
    std::vector<ast::ConstantDefinition> constants;
    /// By the weak constraints, and by the definitions of formulas.
    std::set<Signature> read;
    /// The step's first atom, and how many atoms the readers have seen of their other predicates.
    solver::Variable first_of_step = 0;
    std::map<Signature, Row> seen_by_readers;
  };

  static bool is_in_the_way(const Undo& undo, Signature predicate, Use use);
  bool is_in_the_way(const Undo& undo, const ast::Program& batch) const;
  void undo_if(const std::function<bool(const Undo&)>& is_due, SourceAccess& sources);
  void note_as_undone(Signature predicate);
  std::map<Signature, Row> atoms_read_by(const std::vector<ast::Statement>& readers) const;
  bool can_repeat_readers(const Undo& undo) const;
  void seal(Signature predicate);
  totals::Earlier earlier_than(const ast::Program& batch) const;
  void keep(Undo undo);
  void collect(const totals::ReplacedPredicate& predicate);
  void collect_formulas(const totals::ReplacedPredicate& predicate);

  Grounder& grounder_;
  Context& context_;
  totals::WeakTuples weak_tuples_;
  std::vector<Undo> undos_;
  /// The positions in `GroundProgram::totals` of those that have got atoms.
  std::set<std::size_t> undone_totals_;
};

}  // namespace hexane::grounder
