#include "tests/reference/formula.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "tests/reference/terms.hpp"

namespace hexane::reference {
namespace {

constexpr int kMaxOpenOperands = 16;

template <typename Predicate>
Mask operands_where(const Formula& formula, Predicate predicate) {
  Mask selected = 0;
  for (std::size_t index = 0; index < formula.operands.size(); ++index) {
    if (predicate(formula.operands[index])) {
      selected |= bit(index);
    }
  }
  return selected;
}

bool holds_in_world(const Formula& formula, Mask here, Mask there) {
  const auto operand_holds = [&](const Formula& operand) { return holds(operand, here, there); };
  if (formula.kind == Formula::Kind::kImplies) {
    return !operand_holds(formula.operands[0]) || operand_holds(formula.operands[1]);
  }
  return formula.test(operands_where(formula, operand_holds));
}

bool may_pass_test(const Formula& formula, Mask facts) {
  const Mask certain =
      operands_where(formula, [&](const Formula& operand) { return must_hold(operand, facts); });
  const Mask possible =
      operands_where(formula, [&](const Formula& operand) { return may_hold(operand, facts); });
  const Mask open = possible & ~certain;
  if (std::popcount(open) > kMaxOpenOperands) {
    throw TooLarge("an aggregate or source has too many open operands");
  }
  return any_subset(open, [&](Mask chosen) { return formula.test(certain | chosen); });
}

Formula connective(Formula::Kind kind, std::vector<Formula> operands) {
  if (operands.size() == 1) {
    return std::move(operands.front());
  }
  return {.kind = kind, .operands = std::move(operands)};
}

}  // namespace

Formula atom_formula(std::size_t atom) {
  return {.kind = Formula::Kind::kAtom, .atom = atom};
}

Formula truth_value(bool value) {
  return value ? all_of({}) : any_of({});
}

Formula negation(Formula operand) {
  return {.kind = Formula::Kind::kNot, .operands = {std::move(operand)}};
}

Formula all_of(std::vector<Formula> operands) {
  return connective(Formula::Kind::kAnd, std::move(operands));
}

Formula any_of(std::vector<Formula> operands) {
  return connective(Formula::Kind::kOr, std::move(operands));
}

Formula implication(Formula premise, Formula conclusion) {
  return {.kind = Formula::Kind::kImplies, .operands = {std::move(premise), std::move(conclusion)}};
}

Formula test_formula(std::vector<Formula> operands, Test test) {
  if (operands.size() > kMaskBits) {
    throw TooLarge("an aggregate or source has too many operands");
  }
  return {.kind = Formula::Kind::kTest, .operands = std::move(operands), .test = std::move(test)};
}

bool holds(const Formula& formula, Mask here, Mask there) {
  const auto operand_holds = [&](const Formula& operand) { return holds(operand, here, there); };
  switch (formula.kind) {
    case Formula::Kind::kAtom:
      return contains(here, formula.atom);
    case Formula::Kind::kNot:
      return !is_true(formula.operands[0], there);
    case Formula::Kind::kAnd:
      return std::ranges::all_of(formula.operands, operand_holds);
    case Formula::Kind::kOr:
      return std::ranges::any_of(formula.operands, operand_holds);
    case Formula::Kind::kImplies:
    case Formula::Kind::kTest:
      break;
  }
  // The reduct drops what is false in the candidate; the rest is evaluated again on the subset.
  return holds_in_world(formula, here, there) && (here == there || holds_in_world(formula, there, there));
}

bool must_hold(const Formula& formula, Mask facts) {
  const auto operand_must_hold = [&](const Formula& operand) { return must_hold(operand, facts); };
  switch (formula.kind) {
    case Formula::Kind::kAtom:
      return contains(facts, formula.atom);
    case Formula::Kind::kAnd:
      return std::ranges::all_of(formula.operands, operand_must_hold);
    case Formula::Kind::kOr:
      return std::ranges::any_of(formula.operands, operand_must_hold);
    default:
      return false;
  }
}

bool may_hold(const Formula& formula, Mask facts) {
  const auto operand_may_hold = [&](const Formula& operand) { return may_hold(operand, facts); };
  switch (formula.kind) {
    case Formula::Kind::kAnd:
      return std::ranges::all_of(formula.operands, operand_may_hold);
    case Formula::Kind::kOr:
      return std::ranges::any_of(formula.operands, operand_may_hold);
    case Formula::Kind::kTest:
      return may_pass_test(formula, facts);
    default:
      return true;
  }
}

}  // namespace hexane::reference
