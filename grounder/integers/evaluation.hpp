#pragma once

#include <map>
#include <span>

#include "grounder/constraints/constraint.hpp"
#include "grounder/integers/atom.hpp"
#include "solver/integers/view.hpp"

namespace hexane::grounder::integers {

/// Computes what atoms and terms come to in one answer. It shares no code with the solver, which it checks.
class Evaluation {
 public:
  /// The atoms `in_force` give the indicators their values.
  Evaluation(std::span<const Symbol> in_force, Values values, const SymbolTable& symbols);

  bool holds(const Atom& atom);
  solver::WideWeight value_of(const Polynomial& sum);

 private:
  bool counts(Symbol indicator) const { return indicator.is_none() || values_.contains(indicator); }
  solver::WideWeight value_of(Symbol variable);
  Weight value_of(const Formula& formula);

  /// Of the indicators, it has those that are 1.
  Values values_;
  const SymbolTable& symbols_;
};

}  // namespace hexane::grounder::integers
