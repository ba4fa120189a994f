#include "hex/learning.hpp"

#include "solver/definitions.hpp"

namespace hexane::hex {

using solver::Literal;

LearningFunction::LearningFunction(const grounder::SourceCall& call, const SourceRegistry& sources)
    : is_functional_(sources.properties(call.use).is_functional) {
  const bool is_linear = sources.properties(call.use).is_tuple_level_linear;
  grounder::TupleSet outputs(static_cast<std::uint32_t>(call.outputs.front().tuple.size()));
  for (const grounder::SourceCall::Output& output : call.outputs) {
    outputs.insert(output.tuple);
  }
  relevant_.resize(is_linear ? outputs.size() : 1);
  for (std::uint32_t input = 0; input < call.input_atoms.size(); ++input) {
    const Symbol atom = call.input_atoms[input].name;
    influences_.push_back(sources.influence(call.use, call.inputs, atom));
    const Tuple arguments = sources.symbols().arguments(atom);
    if (!is_linear) {
      relevant_[0].push_back(input);
    } else if (arguments.size() == outputs.arity() && outputs.find(arguments) != grounder::kNoRow) {
      relevant_[outputs.find(arguments)].push_back(input);
    }
  }
}

void LearningFunction::learn_in_advance(const grounder::CallLiterals& literals,
                                        solver::Solver& solver) const {
  if (is_functional_) {
    std::vector<solver::WeightedLiteral> outputs;
    for (const Literal output : literals.outputs) {
      outputs.push_back({output, 1});
    }
    solver::require_at_most(solver, solver::kTrue, std::move(outputs), 1);
  }
}

std::vector<Literal> LearningFunction::nogood(const grounder::CallLiterals& literals, std::size_t output,
                                              bool value, const solver::Assignment& assignment) const {
  std::vector<Literal> result{literals.outputs[output].with_sign(!value)};
  for (const std::uint32_t input : relevant_[relevant_.size() == 1 ? 0 : output]) {
    // An atom is needed only if changing it could change the output.
    const Literal literal = literals.inputs[input];
    if (assignment.is_true(literal) == value ? influences_[input].may_add : influences_[input].may_remove) {
      result.push_back(assignment.as_assigned(literal));
    }
  }
  return result;
}

}  // namespace hexane::hex
