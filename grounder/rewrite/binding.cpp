#include "grounder/rewrite/binding.hpp"

#include <algorithm>

namespace hexane::grounder {

Binding::Binding(const std::vector<Symbol>& registers) : registers_(registers) {
  is_bound_.reserve(registers.size());
  for (const Symbol value : registers) {
    is_bound_.push_back(!value.is_none());
  }
}

bool Binding::has_all(const Registers& operands, std::size_t first) const {
  return std::all_of(operands.begin() + static_cast<std::ptrdiff_t>(first), operands.end(),
                     [&](Register operand) { return has(operand); });
}

void Binding::bind(const Registers& operands) {
  for (const Register operand : operands) {
    is_bound_[operand] = true;
  }
}

bool Binding::can_run(const Goal& goal) const {
  const Registers& operands = goal.operands;
  switch (goal.kind) {
    case Goal::Kind::kAtom:
      return goal.is_positive_atom() || has_all(operands);
    case Goal::Kind::kCompare:
      return goal.comparison == Comparison::kEqual ? has(operands[0]) || has(operands[1]) : has_all(operands);
    case Goal::Kind::kOperation:
      return has_all(operands, 1) || (has(operands[0]) && can_invert(goal));
    case Goal::Kind::kFunction:
      return has(operands[0]) || has_all(operands, 1);
    case Goal::Kind::kRange:
    case Goal::Kind::kCall:
      break;
  }
  return has_all(operands, 1);
}

bool Binding::can_invert(const Goal& operation) const {
  const Register left = operation.operands[1];
  const Register right = operation.operands[2];
  // A variable factor might be zero, and then any value would do.
  const auto is_factor = [&](Register factor) {
    return !registers_[factor].is_none() && registers_[factor] != Symbol::small_integer(0);
  };
  switch (operation.operation) {
    case Operator::kNegate:
      return true;
    case Operator::kAdd:
    case Operator::kSubtract:
      return has(left) || has(right);
    case Operator::kMultiply:
      return is_factor(left) || is_factor(right);
    default:
      return false;
  }
}

std::vector<bool> Binding::run_all(const std::vector<Goal>& goals) {
  std::vector<bool> has_run(goals.size());
  // Terms are built from the inside and matched from the outside, so the passes alternate in direction.
  bool is_forward = true;
  for (bool progressed = true; progressed; is_forward = !is_forward) {
    progressed = false;
    for (std::size_t step = 0; step < goals.size(); ++step) {
      const std::size_t goal = is_forward ? step : goals.size() - 1 - step;
      if (!has_run[goal] && can_run(goals[goal])) {
        bind(goals[goal].operands);
        has_run[goal] = progressed = true;
      }
    }
  }
  return has_run;
}

}  // namespace hexane::grounder
