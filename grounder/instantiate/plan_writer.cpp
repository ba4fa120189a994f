#include "grounder/instantiate/plan_writer.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <utility>

namespace hexane::grounder {

void PlanWriter::add_built_in(std::uint32_t position) {
  using enum Instruction::Kind;
  const Goal& goal = rule_.body[position];
  const Registers& operands = goal.operands;
  Instruction instruction{.comparison = goal.comparison, .operation = goal.operation, .goal = position};
  const Registers arguments(operands.begin() + 1, operands.end());
  switch (goal.kind) {
    case Goal::Kind::kCompare:
      if (binding.has_all(operands)) {
        return add(std::move(instruction), kCompare, operands, {});
      }
      return binding.has(operands[0]) ? add(std::move(instruction), kCopy, {operands[0]}, {operands[1]})
                                      : add(std::move(instruction), kCopy, {operands[1]}, {operands[0]});
    case Goal::Kind::kOperation:
      return binding.has_all(arguments) ? add(std::move(instruction), kCompute, arguments, {operands[0]})
                                        : add_inverse(goal, std::move(instruction));
    case Goal::Kind::kFunction:
      return binding.has(operands[0]) ? add(std::move(instruction), kUnpack, {operands[0]}, arguments)
                                      : add(std::move(instruction), kBuild, arguments, {operands[0]});
    case Goal::Kind::kCall:
      return add(std::move(instruction), kCall, arguments, {operands[0]});
    default:
      assert(goal.kind == Goal::Kind::kRange);
      return binding.has(operands[0]) ? add(std::move(instruction), kInRange, operands, {})
                                      : add(std::move(instruction), kEnumerate, arguments, {operands[0]});
  }
}

// Solves `result = left operation right` for the one operand without a value.
void PlanWriter::add_inverse(const Goal& goal, Instruction instruction) {
  const Register result = goal.operands[0];
  const bool has_left = binding.has(goal.operands[1]);
  const Register known = goal.operands[has_left ? 1 : 2];
  Registers inputs{result, known};
  if (goal.operation == Operator::kNegate) {
    inputs = {result, result};
  } else if (goal.operation == Operator::kMultiply) {
    instruction.operation = Operator::kDivideExactly;
  } else if (goal.operation == Operator::kAdd) {
    instruction.operation = Operator::kSubtract;
  } else if (has_left) {
    inputs = {known, result};
  } else {
    instruction.operation = Operator::kAdd;
  }
  add(std::move(instruction), Instruction::Kind::kSolve, inputs, {goal.operands[has_left ? 2 : 1]});
}

void PlanWriter::add(Instruction instruction, Instruction::Kind kind, const Registers& inputs,
                     const Registers& results) {
  instruction.kind = kind;
  instruction.inputs = inputs;
  const bool is_atom = rule_.body[instruction.goal].kind == Goal::Kind::kAtom;
  std::vector<Instruction> tests;
  for (std::uint32_t column = 0; column < results.size(); ++column) {
    Register target = results[column];
    if (is_atom && std::ranges::count(inputs, target) > 0) {
      continue;  // the key has it
    }
    if (binding.has(target)) {
      target = static_cast<Register>(plan.registers.size());
      plan.registers.emplace_back();
      tests.push_back({.kind = Instruction::Kind::kCompare,
                       .goal = instruction.goal,
                       .inputs = {target, results[column]}});
    }
    binding.bind({results[column]});
    instruction.outputs.push_back({column, target});
  }
  plan.instructions.push_back(std::move(instruction));
  std::ranges::move(tests, std::back_inserter(plan.instructions));
}

}  // namespace hexane::grounder
