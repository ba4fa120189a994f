#include "analysis/explain/counterexample.hpp"

#include <algorithm>
#include <stdexcept>

#include "analysis/explain/kept_grounding.hpp"
#include "analysis/explanation_steps/arguer.hpp"
#include "analysis/input/plain_solver.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;

namespace {

PlainSolver solver_with(const Denial& denial, const ast::Program& program, Environment& environment,
                        const KeptGrounding* kept) {
  if (kept != nullptr) {
    return {kept->for_given_input(denial), environment};
  }
  ast::Program denying = program;
  std::ranges::copy(denial.statements, std::back_inserter(denying.statements));
  return {denying, {}, environment};
}

std::optional<Argument> derive_in_answer_set(ast::Program program, const Question& question,
                                             Environment& environment, const KeptGrounding* kept) {
  const Denial demand =
      deny({Premise::Kind::kNever, question.premise.value().literals}, program, environment);
  PlainSolver solver = solver_with(demand, program, environment, kept);
  if (solver.solve() != solver::Outcome::kSolution) {
    return std::nullopt;
  }
  const std::vector<Symbol> answer_set = solver.true_atoms();
  const auto derive = [&](Arguer arguer) {
    return arguer.derive(
        demand.positive_atoms, [&](Symbol atom) { return std::ranges::binary_search(answer_set, atom); },
        question.steps);
  };
  if (kept != nullptr) {
    const OpenProgram open = kept->open({});
    return derive({open, kept->possible_atoms(open), environment});
  }
  prepare(program, environment);
  const OpenProgram open = open_domain(std::move(program), question.domain, environment);
  return derive({open, open.domain.input(), environment});
}

}  // namespace

Counterexample find_counterexample(const ast::Program& program, const Denial& denial,
                                   const Question& question, Environment& environment,
                                   const KeptGrounding* kept) {
  PlainSolver solver = solver_with(denial, program, environment, kept);
  if (solver.solve() != solver::Outcome::kSolution) {
    throw std::logic_error("a consistent program has no answer set");
  }
  Counterexample counterexample{solver.shown_symbols()};
  const std::vector<Symbol> atoms = solver.true_atoms();
  for (const Symbol atom : denial.atoms) {
    if (std::ranges::binary_search(atoms, atom) && std::ranges::count(counterexample.answer_set, atom) == 0) {
      counterexample.answer_set.push_back(atom);
    }
  }
  if (question.premise.value().kind == Premise::Kind::kAlways && !question.steps.is_none()) {
    counterexample.derivation = derive_in_answer_set(program, question, environment, kept);
  }
  return counterexample;
}

}  // namespace hexane::analysis
