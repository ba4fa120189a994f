#pragma once

#include <string>
#include <vector>

#include "grounder/solving_steps/direct_rules.hpp"

namespace hexane::tools {

/// What a batch of ground rules has added, which is enough to write it down for an explanation.
struct AddedRules {
  template <typename Number>
  struct Range {
    Number begin = 0;
    Number end = 0;
  };

  /// The name of the file in which it is cited.
  std::string author;
  std::vector<grounder::ast::Fact> facts;
  std::vector<grounder::Signature> predicates;
  bool has_other_rules = false;
  /// Of the ground program.
  Range<solver::Variable> atoms;
  Range<std::uint32_t> rules;
  Range<std::size_t> constraints;
  /// The atoms that had rules or numbers before they became facts.
  std::vector<grounder::NamedLiteral> former_atoms;
  std::vector<std::pair<std::int64_t, grounder::WeightedLiteral>> costs;
};

/// Adds ground rules, and keeps a record of them. See `grounder::DirectRules`.
struct RuleBatch {
  using Literal = grounder::Literal;

  /// Call `Steps::make_room_for` on its predicate first.
  Literal add_atom(grounder::Symbol name, const grounder::SymbolTable& symbols) {
    if (!name.is_none() && (added.predicates.empty() || added.predicates.back() != symbols.signature(name))) {
      added.predicates.push_back(symbols.signature(name));
    }
    return rules.add_atom(name);
  }
  void add_fact(grounder::NamedLiteral atom) {
    rules.add_fact(atom.name);
    added.facts.push_back({atom.name, {}});
    added.former_atoms.push_back(atom);
  }
  void add_rule(const grounder::Rule& rule) { for_other_rule().add_rule(rule); }
  void add_cost(std::int64_t priority, grounder::WeightedLiteral cost) {
    for_other_rule().add_cost(priority, cost);
    added.costs.emplace_back(priority, cost);
  }
  grounder::DirectRules& for_other_rule() {
    added.has_other_rules = true;
    return rules;
  }

  grounder::DirectRules rules;
  AddedRules added;
};

}  // namespace hexane::tools
