#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "grounder/source_access.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::grounder::totals {

/// What the predicates of a program depend on, as far as its text shows. Statements go by their positions.
class PredicateGraph {
 public:
  PredicateGraph(const ast::Program& program, const SymbolTable& symbols, SourceAccess& sources);

  /// Whether the statement's body depends on its head.
  bool is_recursive(std::size_t statement) const { return is_recursive_[components_.of_node[statement]]; }
  /// Whether its instances count even if they never apply. Those of a weak constraint, `#external` or
  /// `#project` do, and so do those of the rules that these depend on.
  bool has_visible_instances(std::size_t statement) const {
    return is_visible_[components_.of_node[statement]];
  }
  /// Whether it reads an atom that some answer sets may have and others not.
  bool depends_on_a_guess(const ast::Aggregate& aggregate) const;
  /// Whether one rule alone derives atoms with this name and arity, and no source reads them.
  bool has_one_plain_definition(Signature predicate) const;

 private:
  struct Predicate {
    std::uint32_t node = 0;
    std::uint32_t definitions = 0;
  };

  Predicate& add(Signature predicate);
  void add_source_inputs(const ast::ExternalAtom& atom, std::uint32_t statement, SourceAccess& sources);
  void spread_guesses(const ast::Program& program, const solver::Edges& unsure_edges);
  /// Requires the order of edges that `spread_guesses` leaves.
  void spread_visibility(const ast::Program& program);

  const SymbolTable& symbols_;
  std::uint32_t node_count_;  // the statements come first, and then the predicates
  std::map<Signature, Predicate> predicates_;
  std::set<Signature> read_by_sources_;
  solver::Edges edges_;  // from a head to its statement, and from there to the body
  solver::StrongComponents components_;
  std::vector<bool> is_recursive_;  // by component
  std::vector<bool> is_guessed_;    // by component
  std::vector<bool> is_visible_;    // by component
};

}  // namespace hexane::grounder::totals
