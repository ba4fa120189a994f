#pragma once

#include <compare>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {

using grounder::Signature;
using grounder::Symbol;
using hex::RuleAtoms;
using hex::RuleIndex;
using hex::WrittenAtom;

/// Atoms with some arguments left open, and a way in which a change of the input could affect them.
struct Demand {
  enum class Change : bool {
    kGain,  ///< they get a rule that the grounding lacks
    kLoss,  ///< they stop being facts
  };

  bool matches(Symbol atom, const grounder::SymbolTable& symbols) const;
  friend auto operator<=>(const Demand&, const Demand&) = default;

  Signature signature;
  /// None stands for any term.
  std::vector<Symbol> arguments;
  Change change = Change::kGain;
};

/// Follows rules from their heads to their bodies, passing on the values that it knows, to find all that
/// would have to change for an atom to change.
class TopDownSearch {
 public:
  using Values = std::map<grounder::Name, Symbol>;

  explicit TopDownSearch(const RuleIndex& index) : index_(index), has_read_bulk_(index.rules().size()) {}

  void add(Demand demand);
  /// Adds both changes of all that a rule reads in bulk.
  void add_bulk(std::size_t rule);
  /// Adds both changes of all that a rule reads.
  void add_rule(std::size_t rule);

  /// The demands so far, and all that they lead to.
  const std::set<Demand>& close();

  /// The rules with external atoms that it has entered, each with the values that it knew.
  const std::vector<std::pair<std::size_t, Values>>& visited_sources() const { return visited_sources_; }

 private:
  void add_atom(const WrittenAtom& atom, const Values& values, Demand::Change change);
  void enter(std::size_t rule, const WrittenAtom& head, const Demand& demand);

  const RuleIndex& index_;
  std::set<Demand> demands_;
  std::vector<const Demand*> open_;
  std::vector<bool> has_read_bulk_;  // by rule
  std::vector<std::pair<std::size_t, Values>> visited_sources_;
};

}  // namespace hexane::analysis
