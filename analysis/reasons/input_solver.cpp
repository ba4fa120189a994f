#include "analysis/reasons/input_solver.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

namespace hexane::analysis {

using solver::Literal;

InputSolver::InputSolver(grounder::GroundProgram program, const Domain& domain, Environment& environment)
    : environment_(environment),
      program_(std::move(program)),
      relevance_(keep_relevant(program_)),
      unit_(program_, environment.sources, environment.options) {
  prefer(domain.input());
}

solver::Outcome InputSolver::solve(const InputLiterals& literals, Literal guard, std::uint64_t effort) {
  assumed_.clear();
  images_.assign(1, guard);
  for (const InputLiteral literal : literals) {
    if (matters(literal)) {
      assumed_.push_back(literal);
      images_.push_back(image(literal));
    }
  }
  return solver().solve(images_, effort);
}

InputLiterals InputSolver::blamed() const {
  std::vector<bool> is_blamed(2 * std::size_t{unit_.solver().assignment().variable_count()});
  for (const Literal literal : unit_.solver().blamed_inputs()) {
    is_blamed[literal.index()] = true;
  }
  // Equivalent inputs share a literal of the solver, and the first of them is enough.
  InputLiterals reason;
  for (const InputLiteral literal : assumed_) {
    if (is_blamed[image(literal).index()]) {
      is_blamed[image(literal).index()] = false;
      reason.push_back(literal);
    }
  }
  return reason;
}

InputLiterals InputSolver::generalise() {
  const std::vector<bool>& is_needed =
      (justification_ ? *justification_ : justification_.emplace(unit_, relevance_)).needed_atoms();
  InputLiterals literals;
  for (solver::Variable position = 0; position < program_.inputs.size(); ++position) {
    const InputLiteral present = InputLiteral::positive(position);
    if (matters(present) && is_needed[given(present).variable()]) {
      literals.push_back(present.with_sign(holds(present)));
    }
  }
  return literals;
}

void InputSolver::prefer(const InputLiterals& literals) {
  for (const InputLiteral literal : literals) {
    if (matters(literal)) {
      solver().prefer(image(literal));
    }
  }
}

std::vector<Location> InputSolver::blamed_rules(const InputLiterals& reason) {
  hex::Unit& unit = traced_unit_ ? *traced_unit_
                                 : traced_unit_.emplace(program_, environment_.sources, environment_.options,
                                                        grounder::Tracing::kSelectors);
  std::vector<Literal> inputs;
  for (const InputLiteral literal : reason) {
    if (matters(literal)) {
      inputs.push_back(image_in(unit, literal));
    }
  }
  inputs.insert(inputs.end(), unit.selectors().begin(), unit.selectors().end());
  if (unit.solver().solve(inputs) != solver::Outcome::kNoSolution) {
    throw std::logic_error("a reason has an answer set");
  }
  const std::set<Literal> used(unit.solver().blamed_inputs().begin(), unit.solver().blamed_inputs().end());
  std::set<Location> rules;
  for (std::size_t origin = 0; origin < unit.selectors().size(); ++origin) {
    if (used.contains(unit.selectors()[origin]) && program_.locations[origin].is_known()) {
      rules.insert(program_.locations[origin]);
    }
  }
  return {rules.begin(), rules.end()};
}

}  // namespace hexane::analysis
