#include "hex/compatibility_check.hpp"

#include <algorithm>
#include <utility>

namespace hexane::hex {

using solver::Literal;

void CompatibilityCheck::attach(solver::Solver& solver, std::vector<grounder::CallLiterals> calls,
                                const grounder::GroundProgram& program, SourceRegistry& sources) {
  if (calls.empty()) {
    return;
  }
  auto check = std::make_unique<CompatibilityCheck>(sources);
  check->watchers_.resize(solver.assignment().variable_count());
  for (grounder::CallLiterals& literals : calls) {
    const grounder::SourceCall& ground = program.calls[literals.call];
    check->watchers_[solver::kTrue.variable()].push_back(static_cast<std::uint32_t>(check->calls_.size()));
    Call& call = check->calls_.emplace_back(Call{&ground, std::move(literals), {ground, sources}, {}, {}});
    call.learning.learn_in_advance(call.literals, solver);
    for (const grounder::NamedLiteral& input : ground.input_atoms) {
      call.atoms.push_back({input.name, Truth::kUnknown});
    }
  }
  solver.add_propagator(std::move(check));
}

bool CompatibilityCheck::watch(std::uint32_t call, const solver::Assignment& assignment) {
  const std::vector<Literal>& inputs = calls_[call].literals.inputs;
  const auto open =
      std::ranges::find_if(inputs, [&](Literal input) { return !assignment.is_assigned(input); });
  if (open != inputs.end()) {
    watchers_[open->variable()].push_back(call);
  }
  return open != inputs.end();
}

void CompatibilityCheck::propagate(solver::Solver& solver) {
  const solver::Assignment& assignment = solver.assignment();
  for (; seen_ < assignment.size(); ++seen_) {
    if (const solver::Variable variable = assignment.trail()[seen_].variable(); variable < watchers_.size()) {
      std::erase_if(watchers_[variable], [&](std::uint32_t call) { return watch(call, assignment); });
      for (const std::uint32_t call : watchers_[variable]) {
        evaluate(calls_[call], solver);
      }
    }
  }
}

// The nogoods from `propagate` may have been deleted since.
void CompatibilityCheck::check(solver::Solver& solver) {
  for (Call& call : calls_) {
    evaluate(call, solver);
  }
}

void CompatibilityCheck::backtrack(const solver::Assignment& assignment) {
  seen_ = std::min(seen_, assignment.size());
}

void CompatibilityCheck::evaluate(Call& call, solver::Solver& solver) {
  const solver::Assignment& assignment = solver.assignment();
  bool is_new_query = call.values.empty();
  for (std::size_t input = 0; input < call.atoms.size(); ++input) {
    const Truth truth = assignment.is_true(call.literals.inputs[input]) ? Truth::kYes : Truth::kNo;
    is_new_query |= std::exchange(call.atoms[input].truth, truth) != truth;
  }
  if (is_new_query) {
    const Answer answer = sources_.call(call.ground->use, call.ground->inputs, call.atoms);
    call.values.clear();
    for (const grounder::SourceCall::Output& output : call.ground->outputs) {
      call.values.push_back(answer.truth_of(output.tuple) == Truth::kYes);
    }
  }
  for (std::size_t output = 0; output < call.values.size(); ++output) {
    if (!assignment.is_true(call.literals.outputs[output].with_sign(call.values[output]))) {
      solver.learn(call.learning.nogood(call.literals, output, call.values[output], assignment));
    }
  }
}

}  // namespace hexane::hex
