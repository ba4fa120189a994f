#pragma once

#include <map>
#include <memory>
#include <set>
#include <vector>

#include "grounder/dependencies/predicate_graph.hpp"
#include "grounder/rewrite/variables.hpp"
#include "grounder/syntax/ast.hpp"
#include "hex/sources/registry.hpp"

namespace hexane::hex {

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
  /// By external atom: the predicates that it reads.
  std::vector<std::vector<Signature>> source_inputs;
};

/// The rules of a program, with what each predicate depends on.
class RuleIndex {
 public:
  /// `given` are predicates whose atoms come from outside, and count as guesses. The index adds `:- p(X),
  /// -p(X).` for each such pair of predicates, so that these constraints can be treated as rules.
  RuleIndex(const grounder::ast::Program& program, std::set<Signature> given, SourceRegistry& sources);

  const std::vector<RuleAtoms>& rules() const { return rules_; }
  /// All that occur in a fact or a rule, or are given.
  const std::set<Signature>& predicates() const { return predicates_; }
  /// The positions of the rules with a head atom of `predicate`.
  const std::vector<std::size_t>& rules_for(Signature predicate) const;

  /// Its statements are the rules.
  const grounder::PredicateGraph& graph() const { return *graph_; }

 private:
  std::vector<RuleAtoms> rules_;
  std::set<Signature> predicates_;
  std::map<Signature, std::vector<std::size_t>> by_head_;
  std::shared_ptr<const grounder::PredicateGraph> graph_;
  std::vector<std::size_t> none_;
};

}  // namespace hexane::hex
