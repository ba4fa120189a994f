#include "analysis/suggestions/trials.hpp"

#include <algorithm>
#include <utility>

#include "analysis/grounding/budget.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;

ast::Literal exception_for(const Edit::DroppedRule& rule) {
  ast::Term variables{.kind = ast::Term::Kind::kFunction};
  ast::Term values = variables;
  for (const auto& [name, value] : rule.values) {
    variables.arguments.push_back(ast::Term::variable(name));
    values.arguments.push_back(ast::Term::of(value, rule.location));
  }
  const bool is_single = rule.values.size() == 1;
  return {
      .comparison = grounder::Comparison::kNotEqual,
      .terms = {is_single ? variables.arguments[0] : variables, is_single ? values.arguments[0] : values}};
}

ast::Program Trials::with(const Edit& edit) const {
  ast::Program program = edit.constant ? written_ : prepared_;
  if (edit.constant) {
    const auto [name, value, location, old_value] = *edit.constant;
    std::erase_if(program.constants,
                  [&, changed = name](const auto& definition) { return definition.name == changed; });
    program.constants.push_back({name, ast::Term::of(environment_.context.symbols.integer(value), location)});
  }
  std::erase_if(program.facts, [&](const ast::Fact& fact) {
    return std::ranges::count(edit.remove, fact.atom, &DomainAtom::atom) > 0;
  });
  std::ranges::for_each(edit.add, [&](Symbol atom) { program.facts.push_back({atom}); });
  if (!edit.draft.empty()) {
    pieces_.apply(edit.draft, program, lower_more_);
  }
  if (edit.rule && edit.rule->values.empty()) {
    std::erase_if(program.statements,
                  [&](const auto& statement) { return statement.location == edit.rule->location; });
  } else if (edit.rule) {
    std::ranges::find(program.statements, edit.rule->location, &ast::Statement::location)
        ->body.literals.push_back(exception_for(*edit.rule));
  }
  return program;
}

std::unique_ptr<PlainSolver> Trials::solver_for(const Edit& edit, std::uint64_t effort) {
  constexpr std::uint64_t kEffortOfSetUp = 3000;
  std::unique_ptr<PlainSolver> solver;
  last_idle_.clear();
  if (const auto found = std::ranges::find(paused_, edit, &Paused::edit); found != paused_.end()) {
    solver = std::move(found->solver);
    paused_.erase(found);
    return solver;
  }
  const auto ground = [&] {
    const mending::IdleWatch watch(environment_.context);
    solver = std::make_unique<PlainSolver>(with(edit), std::vector<Symbol>(), environment_);
    last_idle_ = watch.find_idle(edit.draft.empty() ? pieces_.written() : edit.draft, solver->program());
  };
  if (effort == solver::Solver::kUnlimited) {
    ground();
  } else {
    fits_in(effort, environment_.context, ground);
  }
  spent_ += kEffortOfSetUp + (solver ? solver->effort() : effort);
  return solver;
}

void Trials::pause(Paused paused) {
  constexpr std::uint64_t kMaxPausedRules = 1'000'000;
  constexpr std::size_t kMaxPausedSolvers = 12;
  paused_.push_front(std::move(paused));
  std::uint64_t rules = 0;
  std::size_t solvers = 0;
  paused_.remove_if([&](const Paused& one) {
    return (rules += one.solver->rule_count()) > kMaxPausedRules || ++solvers > kMaxPausedSolvers;
  });
}

Trials::Verdict Trials::attempt(const Edit& edit, std::uint64_t effort) {
  try {
    std::unique_ptr<PlainSolver> solver = solver_for(edit, effort);
    last_size_ = solver ? solver->rule_count() : effort;
    if (!solver) {
      return Verdict::kUndecided;
    }
    const std::uint64_t before = solver->effort();
    const solver::Outcome outcome = solver->solve(effort);
    spent_ += solver->effort() - before;
    if (outcome == solver::Outcome::kOutOfEffort) {
      pause({edit, std::move(solver)});
      return Verdict::kUndecided;
    }
    if (verifies_ && outcome == solver::Outcome::kSolution) {
      solver->verify(environment_.sources);
    }
    return outcome == solver::Outcome::kSolution ? Verdict::kWorks : Verdict::kFails;
  } catch (const grounder::InputError&) {
    if (edit == Edit()) {
      throw;
    }
    return Verdict::kFails;  // a source rejects the new value, for instance
  }
}

}  // namespace hexane::analysis
