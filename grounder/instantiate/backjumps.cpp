// Works out where a join goes on after a failure or an instance.
//
// In `h(X) :- p(X), q(X,Y), r(Y)` over facts, one Y is enough for each X, so the join returns to p.

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "grounder/instantiate/plan.hpp"

namespace hexane::grounder {

bool plan_backjumps(const FlatRule& rule, Plan& plan) {
  const auto size = static_cast<std::int32_t>(plan.instructions.size());
  // For each value, the last generator that it depends on.
  std::vector<std::int32_t> source(plan.registers.size(), -1);
  // For each generator, the last instruction that reads a value whose source it is; `size` is the instance.
  std::vector<std::int32_t> needed_until(plan.instructions.size(), -1);
  bool skips = false;
  const auto jump = [&](std::int32_t& target, std::int32_t generator) {
    assert(generator <= target);
    skips = std::exchange(target, generator) != generator || skips;
  };
  const auto need = [&](std::int32_t generator, std::int32_t reader) {
    if (generator >= 0) {
      std::int32_t& until = needed_until[static_cast<std::size_t>(generator)];
      until = std::max(until, reader);
    }
  };

  for (std::int32_t position = 0; position < size; ++position) {
    Instruction& instruction = plan.instructions[static_cast<std::size_t>(position)];
    std::int32_t latest_source = -1;
    for (const Register input : instruction.inputs) {
      latest_source = std::max(latest_source, source[input]);
      need(source[input], position);
    }
    // The next match may reach a projection with the same key and other literals.
    if (!instruction.is_generator() && instruction.kind != Instruction::Kind::kProject) {
      jump(instruction.on_failure, latest_source);
    }
    const std::int32_t its_source = instruction.is_generator() ? position : latest_source;
    for (const Instruction::Output& output : instruction.outputs) {
      source[output.target] = its_source;
    }
    if (instruction.has_literal) {
      need(its_source, size);
    }
  }
  for (const FlatAtom& atom : rule.head) {
    for (const Register argument : atom.arguments) {
      need(source[argument], size);
    }
  }

  // An exhausted generator may have had matches, so it returns to the last one that anything later needs.
  std::vector<std::int32_t> generators;
  const auto last_needed_at = [&](std::int32_t position) {
    while (!generators.empty() && needed_until[static_cast<std::size_t>(generators.back())] < position) {
      generators.pop_back();
    }
    return generators.empty() ? -1 : generators.back();
  };
  for (std::int32_t position = 0; position < size; ++position) {
    if (Instruction& instruction = plan.instructions[static_cast<std::size_t>(position)];
        instruction.is_generator()) {
      jump(instruction.on_failure, last_needed_at(position));
      generators.push_back(position);
    }
  }
  jump(plan.after_instance, last_needed_at(size));
  return skips;
}

void plan_backtracking(Plan& plan) {
  for (std::size_t position = 0; position < plan.instructions.size(); ++position) {
    plan.instructions[position].on_failure = plan.after_instance;
    if (plan.instructions[position].is_generator()) {
      plan.after_instance = static_cast<std::int32_t>(position);
    }
  }
}

}  // namespace hexane::grounder
