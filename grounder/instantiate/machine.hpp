#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <vector>

#include "grounder/instantiate/plan.hpp"

namespace hexane::grounder {

/// The registers of a running plan, and the instructions that need nothing else.
class Machine {
 public:
  Machine(const FlatRule& rule, Plan& plan, SymbolTable& symbols)
      : rule_(rule), symbols_(symbols), registers_(plan.registers.data()) {
    std::size_t widest = 0;
    for (const Instruction& instruction : plan.instructions) {
      widest = std::max(widest, instruction.inputs.size());
    }
    for (const FlatAtom& atom : rule.head) {
      widest = std::max(widest, atom.arguments.size());
    }
    tuple_.resize(widest);
  }

  Symbol input(const Instruction& instruction, std::size_t position) const {
    return registers_[instruction.inputs[position]];
  }

  /// Valid until the next call.
  Tuple gather(const Registers& sources) {
    for (std::size_t i = 0; i < sources.size(); ++i) {
      tuple_[i] = registers_[sources[i]];
    }
    return {tuple_.data(), sources.size()};
  }

  void scatter(const Instruction& instruction, Tuple values) {
    for (const Instruction::Output& output : instruction.outputs) {
      registers_[output.target] = values[output.column];
    }
  }

  bool set_result(const Instruction& instruction, Symbol value) {
    registers_[instruction.outputs[0].target] = value;
    return !value.is_none();
  }

  /// Runs a comparison or a function, and says whether it has succeeded. Where an operation has no value,
  /// `on_undefined` hears whether that is because of an overflow.
  template <typename OnUndefined>
  bool run_built_in(const Instruction& instruction, const OnUndefined& on_undefined) {
    switch (instruction.kind) {
      case Instruction::Kind::kCompare:
        return holds(instruction.comparison, input(instruction, 0), input(instruction, 1), symbols_);
      case Instruction::Kind::kInRange:
        return input(instruction, 1).is_integer() && input(instruction, 2).is_integer() &&
               holds(Comparison::kLessEqual, input(instruction, 1), input(instruction, 0), symbols_) &&
               holds(Comparison::kLessEqual, input(instruction, 0), input(instruction, 2), symbols_);
      case Instruction::Kind::kCopy:
        return set_result(instruction, input(instruction, 0));
      case Instruction::Kind::kCompute:
      case Instruction::Kind::kSolve: {
        const Evaluation evaluation =
            evaluate(instruction.operation, input(instruction, 0), input(instruction, 1), symbols_);
        if (evaluation.result.is_none() && instruction.kind == Instruction::Kind::kCompute) {
          on_undefined(evaluation.overflows);
        }
        return set_result(instruction, evaluation.result);
      }
      case Instruction::Kind::kBuild:
        return set_result(instruction,
                          symbols_.function(rule_.body[instruction.goal].name, gather(instruction.inputs)));
      default:
        assert(instruction.kind == Instruction::Kind::kUnpack);
        return unpack(instruction);
    }
  }

  [[noreturn]] void throw_overflow(const Instruction& instruction) const {
    throw Overflow(
        rule_.body[instruction.goal].location,
        describe_overflow(instruction.operation, input(instruction, 0), input(instruction, 1), symbols_));
  }

 private:
  bool unpack(const Instruction& instruction) {
    const Symbol term = input(instruction, 0);
    const Signature wanted{rule_.body[instruction.goal].name,
                           static_cast<std::uint32_t>(instruction.outputs.size())};
    if (!term.is_function() || symbols_.signature(term) != wanted) {
      return false;
    }
    scatter(instruction, symbols_.arguments(term));
    return true;
  }

  const FlatRule& rule_;
  SymbolTable& symbols_;
  Symbol* registers_;
  std::vector<Symbol> tuple_;
};

}  // namespace hexane::grounder
