#pragma once

#include <fmt/format.h>

#include <map>
#include <set>
#include <string>

#include "grounder/ground_program.hpp"

namespace hexane::grounder {

/// Which atoms may still get rules, when a program is solved in steps.
///
/// A solver has the completion of the atoms of earlier steps, so these are *settled*, as a released atom is.
/// Only an `#external` atom can be reopened, and it is no longer external then.
class AtomHistory {
 public:
  using Value = ExternalDeclaration::Value;

  /// Of the literal's atom.
  bool is_settled(Literal literal) const {
    return literal.variable() < first_new_ ? literal.variable() != 0 && !reopened_.contains(literal)
                                           : released_.contains(literal) || sealed_.contains(literal);
  }
  solver::Variable first_new() const { return first_new_; }
  /// In this step.
  const std::set<Literal>& reopened() const { return reopened_; }
  const std::map<Literal, Value>& externals() const { return externals_; }

  bool try_to_reopen(Literal atom) { return externals_.erase(atom) > 0 && reopened_.insert(atom).second; }

  std::string describe_redefinition(Literal atom, const std::string& name) const {
    if (sealed_.contains(atom)) {
      return fmt::format(
          "this defines {} again, after an earlier call has grounded it as a total\nGround both rules in one "
          "call, or give the atom the number of the step as an argument.",
          name);
    }
    return released_.contains(atom)
               ? fmt::format("this defines {}, which was released and so is false for good", name)
               : fmt::format(
                     "this defines {} again, after a step that has defined it\nGive the atom the number of "
                     "the "
                     "step as an argument, or keep it #external until the step that defines it.",
                     name);
  }

  void note_head(Literal atom) {
    if (atom.variable() >= first_new_) {
      has_rule_.resize(std::max<std::size_t>(has_rule_.size(), atom.variable() - first_new_ + 1));
      has_rule_[atom.variable() - first_new_] = true;
      externals_.erase(atom);
    }
  }

  /// No effect on an atom that has a rule, or has had its chance to get one.
  void declare_external(Literal atom, Value value) {
    const std::size_t position = atom.variable() - first_new_;
    const bool is_open = atom.variable() >= first_new_ && !released_.contains(atom) &&
                         (position >= has_rule_.size() || !has_rule_[position]);
    if (is_open || externals_.contains(atom)) {
      externals_[atom] = value;
    }
  }

  /// Returns whether the atom was external.
  bool release(Literal atom) { return externals_.erase(atom) > 0 && released_.insert(atom).second; }

  /// Settles an atom of a total before its step ends.
  void seal(Literal atom) { sealed_.insert(atom); }

  void settle(solver::Variable atom_count) {
    first_new_ = atom_count;
    reopened_.clear();
    sealed_.clear();
    has_rule_.clear();
  }

 private:
  solver::Variable first_new_ = 1;
  std::vector<bool> has_rule_;  // from `first_new_` on
  std::map<Literal, Value> externals_;
  std::set<Literal> reopened_;
  std::set<Literal> released_;
  std::set<Literal> sealed_;
};

}  // namespace hexane::grounder
