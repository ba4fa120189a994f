#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "grounder/instantiate/directives.hpp"

namespace hexane::grounder {

/// Puts what the relations have gained into the ground program. Call it after a fixpoint, and before the step
/// is closed.
class Results {
 public:
  Results(FlatProgram& flat, Database& database) : flat_(flat), database_(database), reader_(database) {}

  void read_directives(const Selection& selection);
  /// At the next `read_directives`, the costs whose tuples have this term go.
  void take_back_costs_with(Symbol term) {
    reader_.ignore_costs_with(term);
    starts_anew_ = true;
  }

  /// Between batches. A tuple that comes again counts anew.
  void remove_costs();

  /// For a program that may grow, and so needs its relations.
  void copy_new_atoms(const Selection& selection);
  /// For one that is complete. It may come after the last step is closed.
  void move_atoms(const Selection& selection);

 private:
  void find_shared_symbols(const Relation& terms, Row first_term);
  void show_as_terms(Signature predicate, Relation& terms);
  bool shows_as_atoms(Signature predicate, const Selection& selection) const {
    return selection.shows(predicate, database_.symbols()) && !shown_as_terms_.contains(predicate);
  }

  FlatProgram& flat_;
  Database& database_;
  DirectiveReader reader_;
  std::map<PredicateId, Row> read_rows_;  // of the directives
  bool starts_anew_ = false;

  std::map<Signature, std::size_t> extensions_;  // their positions
  /// What the extensions were last told to show.
  std::optional<std::vector<Signature>> shown_;

  // A symbol is shown once, so a predicate that shares a symbol with a shown term is shown as terms too.
  /// For each signature among the terms: how many of its atoms are known to be no such terms.
  std::map<Signature, Row> compared_rows_;
  std::set<Signature> shares_a_symbol_;
  /// How many atoms of each are among the terms.
  std::map<Signature, Row> shown_as_terms_;
};

}  // namespace hexane::grounder
