#pragma once

#include <algorithm>
#include <map>
#include <set>

#include "grounder/instantiate/database.hpp"

namespace hexane::grounder {

/// What the statements say apart from their rows.
struct Selection {
  bool shows(Signature predicate, const SymbolTable& symbols) const {
    return shown ? std::ranges::count(*shown, predicate) > 0 : !symbols.is_invented(predicate.name);
  }

  std::optional<std::vector<Signature>> shown;
  std::optional<std::vector<Signature>> projected;
  /// Where to report weights that are too large together.
  Location first_cost;
};

/// Turns the rows of directives into parts of the ground program.
class DirectiveReader {
 public:
  explicit DirectiveReader(Database& database)
      : database_(database), symbols_(database.symbols()), program_(database.program()) {}

  /// Reads the rows from `first` on.
  void read(Directive directive, const Relation& rows, Row first, const Selection& selection);
  /// Takes the costs of the rows out of the program again.
  void forget_costs();
  /// From now on, it leaves out the costs whose tuples have this term.
  void ignore_costs_with(Symbol term) { ignored_.insert(term); }
  /// Sets the program's projection. Call it when the program has its extensions.
  void project(const Selection& selection);

 private:
  void add_cost(Tuple row, Literal literal, Location first_cost);
  void add_external(Symbol atom, Symbol value, Origin origin);
  void add_heuristic(Tuple row, Literal condition);

  Database& database_;
  SymbolTable& symbols_;
  GroundProgram& program_;
  std::map<Symbol, Weight> total_weights_;  // by priority
  std::set<Symbol> released_;
  std::set<Symbol> ignored_;
};

/// After the fixpoint: adds `:- p, -p.` for all such pairs that have a row from this step.
void forbid_contradictions(Database& database);

}  // namespace hexane::grounder
