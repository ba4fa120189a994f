#include "analysis/explain/costs_and_plans.hpp"

#include <algorithm>

#include "analysis/plans/plan_file.hpp"
#include "grounder/syntax/parser.hpp"
#include "grounder/theory/lowering.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;

namespace {

std::ptrdiff_t count_costs(const ast::Program& program, const grounder::SymbolTable& symbols) {
  return std::ranges::count_if(program.statements, [&](const ast::Statement& statement) {
    return statement.is_weak() || grounder::is_integer_cost(statement, symbols);
  });
}

void add_sentences(const Difference& change, const Phrasebook& phrasebook, AtomSentences& sentences) {
  for (const std::vector<Symbol>* atoms : {&change.add, &change.remove}) {
    std::ranges::for_each(*atoms, [&](Symbol atom) { add_sentence(atom, phrasebook, sentences); });
  }
}

}  // namespace

bool find_optimum(const ast::Program& program, Premise& premise, const Optimiser& optimise,
                  ExplanationListener& listener, const grounder::SymbolTable& symbols) {
  const std::ptrdiff_t statements = count_costs(program, symbols);
  if (statements == 0) {
    throw grounder::InputError(
        {}, premise.option() + " needs a program with weak constraints, #minimize or #maximize");
  }
  for (const ast::Statement& statement : program.statements) {
    if (statements > 1 && grounder::is_integer_cost(statement, symbols)) {
      throw grounder::InputError(
          statement.location, premise.option() + " needs this to be the program's only statement of costs");
    }
  }
  const Best best = optimise(program, {.parts = 2});
  if (!best.answer_set) {
    return best.is_proved;
  }
  // Without an instance of a weak constraint, every answer set costs nothing.
  const std::vector<std::int64_t> costs =
      best.answer_set->costs.empty() ? std::vector<std::int64_t>{0} : best.answer_set->costs;
  if (best.is_proved) {
    listener.on_optimum(premise.optimum = costs);
  } else {
    if (best.lower) {
      premise.optimum.assign(costs.begin(),
                             costs.begin() + static_cast<std::ptrdiff_t>(best.lower->priority));
      premise.optimum.push_back(best.lower->lower);
    }
    listener.on_cost_range(costs, premise.optimum);
  }
  premise.priorities = best.answer_set->priorities;
  premise.priorities.resize(premise.optimum.size());
  return best.is_proved;
}

void add_costs(const ast::Program& program, const Denial& denial, const Optimiser& optimise,
               Phrasebook& phrasebook, Environment& environment, Explanation& explanation) {
  if (count_costs(program, environment.context.symbols) == 0) {
    return;
  }
  Counterexample& counterexample = explanation.counterexample.value();
  explanation.is_complete = false;
  counterexample.costs = compare_costs(program, denial.statements, optimise, phrasebook, environment);
  explanation.is_complete = counterexample.costs && counterexample.costs->bill.is_proved;
  explanation.is_interrupted = !explanation.is_complete;
  if (counterexample.costs) {
    counterexample.answer_set = counterexample.costs->shown;
    std::ranges::copy_if(
        denial.positive_atoms, std::back_inserter(counterexample.answer_set),
        [&](Symbol atom) { return std::ranges::count(counterexample.answer_set, atom) == 0; });
    add_sentences(counterexample.costs->change, phrasebook, explanation.sentences);
  }
}

void answer_plan(const ast::Program& program, const Question& question, const Optimiser& optimise,
                 Phrasebook& phrasebook, Environment& environment, Explanation& explanation) {
  const std::vector<ast::Fact> atoms = read_plan(
      question.plan_name, question.plan_text ? *question.plan_text : grounder::read_file(question.plan_name),
      program, environment);
  const PlanCheck& plan =
      explanation.plan.emplace(check_plan(atoms, program, optimise, phrasebook, environment));
  if (plan.is_consistent) {
    explanation.result =
        *plan.is_consistent ? Explanation::Result::kConsistent : Explanation::Result::kInconsistent;
  }
  explanation.is_complete = plan.is_complete;
  explanation.is_interrupted = !plan.is_complete;
  add_sentences(plan.nearest.value_or(Difference()), phrasebook, explanation.sentences);
  std::ranges::for_each(plan.underivable, [&](const ast::Fact& fact) {
    add_sentence(fact.atom, phrasebook, explanation.sentences);
  });
}

}  // namespace hexane::analysis
