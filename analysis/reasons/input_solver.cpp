#include "analysis/reasons/input_solver.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "analysis/reasons/focus.hpp"
#include "analysis/reasons/small_cones.hpp"

namespace hexane::analysis {

using solver::Literal;

InputSolver::InputSolver(grounder::GroundProgram program, const Domain& domain, Environment& environment)
    : environment_(environment),
      program_(std::move(program)),
      relevance_(keep_relevant(program_)),
      unit_(program_, environment.sources, environment.options) {
  prefer(domain.input());
}

InputSolver::InputSolver(grounder::GroundProgram program, Relevance relevance, const Domain& domain,
                         Environment& environment)
    : environment_(environment),
      program_(std::move(program)),
      relevance_(std::move(relevance)),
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

solver::Outcome InputSolver::solve_or_count(const InputLiterals& literals, std::uint64_t effort) {
  const solver::Outcome outcome = solve(literals, solver::kTrue, effort);
  solver::Counting& counting = solver().counting();
  const bool is_refuted = outcome == solver::Outcome::kOutOfEffort &&
                          (counting.largest_shortage() > 0 ? counting.refute_thoroughly(images_)
                                                           : std::has_single_bit(++undecided_searches_) &&
                                                                 counting.refute(images_, effort));
  return is_refuted ? solve(literals) : outcome;
}

solver::Outcome InputSolver::solve_counting_early(const InputLiterals& literals, std::uint64_t effort) {
  constexpr std::uint64_t kEffortBeforeCounting = 150'000;
  const std::uint64_t first = solver().options().techniques.threshold(
      kEffortBeforeCounting + 2 * std::uint64_t{solver().assignment().variable_count()}, 0);
  const solver::Outcome outcome = solve(literals, solver::kTrue, std::min(first, effort));
  if (outcome != solver::Outcome::kOutOfEffort) {
    return outcome;
  }
  solver().counting().refute_thoroughly(images_);
  return solve(literals, solver::kTrue, effort);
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

std::optional<grounder::GroundProgram> InputSolver::focused_on(const InputLiterals& reason) const {
  std::vector<solver::Variable> atoms;
  std::ranges::for_each(reason, [&](InputLiteral literal) { atoms.push_back(given(literal).variable()); });
  return focus_on(atoms, program_, relevance_.fragile_atoms);
}

void InputSolver::blame_rules(const InputLiterals& reason, std::uint64_t effort,
                              const RuleBlame::OnRules& on_rules) {
  std::vector<Literal> inputs;
  for (const InputLiteral literal : reason) {
    if (matters(literal)) {
      inputs.push_back(given(literal).with_sign(literal.is_positive()));
    }
  }
  if (!rule_blame_) {
    const std::optional<grounder::GroundProgram> smaller =
        without_costly_constraints(program_, environment_.options.techniques);
    if (smaller && RuleBlame(*smaller, environment_).find(inputs, 0, on_rules)) {
      return;
    }
    rule_blame_.emplace(program_, environment_);
  }
  if (!rule_blame_->find(inputs, effort, on_rules)) {
    on_rules({written_rules(program_)});
  }
}

}  // namespace hexane::analysis
