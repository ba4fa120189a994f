#pragma once

#include <map>
#include <set>
#include <vector>

#include "analysis/domain.hpp"
#include "grounder/rewrite/variables.hpp"

namespace hexane::analysis {

using grounder::Signature;

/// An atom in a rule's text.
struct WrittenAtom {
  Signature signature;
  /// Values have their constants replaced.
  std::vector<grounder::ast::Term> arguments;
  grounder::ast::Sign sign = grounder::ast::Sign::kPositive;
};

/// The atoms of a statement without pools, by their role.
struct RuleAtoms {
  grounder::ast::Statement statement;
  grounder::Variables globals;
  std::vector<WrittenAtom> heads;
  /// Body atoms that stand for one atom per instance.
  std::vector<WrittenAtom> plain;
  /// Atoms that an instance reads in bulk: in aggregates, conditions and sources, or with `_` or an interval.
  std::vector<WrittenAtom> bulk;
};

/// The rules of a program, with what each predicate depends on.
class RuleIndex {
 public:
  RuleIndex(const OpenProgram& open, Environment& environment);

  const std::vector<RuleAtoms>& rules() const { return rules_; }
  /// All that occur in a fact, a rule or the domain.
  const std::set<Signature>& predicates() const { return predicates_; }
  /// The positions of the rules with a head atom of `predicate`.
  const std::vector<std::size_t>& rules_for(Signature predicate) const;

  /// `predicates`, and all whose rules read one of the result.
  std::set<Signature> dependents(std::set<Signature> predicates) const;

 private:
  std::vector<RuleAtoms> rules_;
  std::set<Signature> predicates_;
  std::map<Signature, std::vector<std::size_t>> by_head_;
  std::map<Signature, std::vector<std::size_t>> by_use_;
  std::vector<std::size_t> none_;
};

}  // namespace hexane::analysis
