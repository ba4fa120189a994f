#include "grounder/solving_steps/ground_step.hpp"

#include <algorithm>
#include <unordered_map>

namespace hexane::grounder {

void StepCutter::refuse_loops() {
  if (const std::optional<Origin> origin = loops_.add_step(program_, first_rule_, first_call_, history_)) {
    throw InputError(
        *origin == kNoOrigin ? Location() : program_.locations[*origin],
        "this rule defines an atom that was #external, and so closes a positive loop with the rules "
        "of an earlier step; all rules of a loop must be in one step");
  }
}

GroundStep StepCutter::current_step() const {
  const solver::Variable first_new = history_.first_new();
  GroundStep step{.new_atoms = program_.atom_count - first_new};
  GroundProgram& part = step.program;
  part.atom_count += step.new_atoms;
  const auto set_free = [&](Literal atom) {
    part.externals.push_back({{{}, atom}, ExternalDeclaration::Value::kFree});
  };
  std::unordered_map<solver::Variable, Literal> earlier{{0, kTrue}};
  const auto rename = [&](Literal literal) {
    if (literal.variable() >= first_new) {
      return Literal(literal.variable() - first_new + 1, literal.is_positive());
    }
    const auto [entry, is_new] = earlier.try_emplace(literal.variable());
    if (is_new) {
      step.earlier_atoms.push_back(Literal::positive(literal.variable()));
      set_free(entry->second = part.add_atom());
    }
    return entry->second.with_sign(literal.is_positive());
  };

  for (std::uint32_t index = first_rule_; index < program_.rules.size(); ++index) {
    part.rules.add(program_.rules[index]);
  }
  part.rules.rename_literals(rename);
  for (std::size_t index = first_call_; index < program_.calls.size(); ++index) {
    SourceCall& call = part.calls.emplace_back(program_.calls[index]);
    std::ranges::for_each(call.outputs,
                          [&](auto& output) { output.replacement = rename(output.replacement); });
    std::ranges::for_each(call.input_atoms, [&](auto& input) { input.literal = rename(input.literal); });
  }
  std::for_each(history_.externals().lower_bound(Literal::positive(first_new)), history_.externals().end(),
                [&](const auto& external) { set_free(rename(external.first)); });

  return step;
}

void StepCutter::end_step() {
  first_rule_ = program_.rules.size();
  first_call_ = program_.calls.size();
  program_.externals.clear();
  for (const auto& [atom, value] : history_.externals()) {
    program_.externals.push_back({{{}, atom}, ExternalDeclaration::Value::kFree});
  }
  history_.settle(program_.atom_count);
}

}  // namespace hexane::grounder
