#pragma once

#include <functional>
#include <vector>

#include "tests/reference/mask.hpp"

// Ground formulas and their meaning in the logic of here-and-there.
namespace hexane::reference {

// Decides an aggregate or an external atom from the set of its operands that hold.
using Test = std::function<bool(Mask)>;

struct Formula {
  enum class Kind { kAtom, kNot, kAnd, kOr, kImplies, kTest };

  Kind kind = Kind::kAnd;
  std::size_t atom = 0;
  std::vector<Formula> operands{};
  Test test{};
};

Formula atom_formula(std::size_t atom);
Formula truth_value(bool value);
Formula negation(Formula operand);
Formula all_of(std::vector<Formula> operands);
Formula any_of(std::vector<Formula> operands);
Formula implication(Formula premise, Formula conclusion);
Formula test_formula(std::vector<Formula> operands, Test test);

// Whether the subset `here` of the candidate `there` satisfies the reduct of the formula.
bool holds(const Formula& formula, Mask here, Mask there);

inline bool is_true(const Formula& formula, Mask interpretation) {
  return holds(formula, interpretation, interpretation);
}

// Safe estimates for interpretations that contain the facts. They take no notice of what stands under `not`,
// since an atom that is not known yet may still make it true or false.
bool must_hold(const Formula& formula, Mask facts);
bool may_hold(const Formula& formula, Mask facts);

}  // namespace hexane::reference
