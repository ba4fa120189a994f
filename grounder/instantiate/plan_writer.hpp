#pragma once

#include <cstdint>

#include "grounder/instantiate/plan.hpp"
#include "grounder/rewrite/binding.hpp"

namespace hexane::grounder {

/// Turns the goals of a rule into instructions, in the order in which it is given them.
class PlanWriter {
 public:
  explicit PlanWriter(const FlatRule& rule) : binding(rule.registers), rule_(rule) {
    binding.bind(rule.given);
    plan.registers = rule.registers;
    plan.instructions.reserve(rule.body.size());
  }

  /// Requires that the goal at `position` is no atom, and can run.
  void add_built_in(std::uint32_t position);
  /// An instruction only writes. Where a result has a value already, it goes to a spare register, and a
  /// comparison follows.
  void add(Instruction instruction, Instruction::Kind kind, const Registers& inputs,
           const Registers& results);

  Binding binding;
  Plan plan;

 private:
  void add_inverse(const Goal& goal, Instruction instruction);

  const FlatRule& rule_;
};

}  // namespace hexane::grounder
