#include "hex/units/stage.hpp"

#include <algorithm>
#include <utility>

#include "solver/support/stopwatch.hpp"

namespace hexane::hex {

bool Stage::find_first(const Stage* previous) {
  {
    const solver::Timer timer(context_.statistics.grounding_seconds);
    load(ground_with_facts_of(previous), previous == nullptr);
  }
  return start_over();
}

grounder::GroundProgram Stage::ground_with_facts_of(const Stage* previous) {
  grounder::GroundingOptions options{.forbids_contradictions = false};
  if (previous != nullptr) {
    assert(previous->solver_unit().solver().assignment().is_complete());
    for (const auto& [atom, literal] : previous->outputs()) {
      if (previous->solver_unit().solver().assignment().is_true(literal)) {
        options.given_facts.push_back(atom);
      }
    }
  }
  return grounder::ground(unit_.program, context_.sources.context(), context_.sources, options);
}

void Stage::discard() {
  if (solver_unit_) {
    context_.statistics.search += solver_unit_->solver().statistics();
    solver_unit_.reset();
  }
}

void Stage::load(grounder::GroundProgram program, bool is_general, grounder::Literal stand_in) {
  discard();
  program_ = std::move(program);
  context_.statistics.atoms += program_.atom_count - 1;
  context_.statistics.rules += program_.rules.size();
  Unit& unit = solver_unit_.emplace(program_, context_.sources, context_.options);
  pass_on(collect_advice(program_, context_.heuristics), unit);
  ++grounding_count_;
  is_general_ = is_general;
  stand_in_ = unit.image(stand_in);
  inputs_.clear();
  outputs_.clear();
  grounder::for_each_atom(
      program_, context_.sources.context().symbols,
      [&](Signature predicate) { return unit_.passed_on.contains(predicate); },
      [&](Symbol atom, grounder::Literal literal) { outputs_.push_back({atom, unit.image(literal)}); });
  apply_cost_limit();
}

bool Stage::note(solver::Outcome outcome) {
  is_refuted_ = outcome == solver::Outcome::kNoSolution;
  return !is_refuted_;
}

bool Stage::start_over() {
  return note(solver_unit().solver().solve(inputs_));
}

bool Stage::find_next() {
  solver::Solver& solver = solver_unit().solver();
  return !solver.is_last_solution() && note(solver.next_solution());
}

bool Stage::reject(solver::Literals nogood) {
  return note(solver_unit().solver().reject_solution(nogood));
}

Costs Stage::costs() const {
  Costs costs;
  for (const auto& [priority, terms] : program_.costs) {
    solver::Weight& cost = costs[priority];
    std::ranges::for_each(
        terms, [&](const auto& term) { cost += solver_unit().holds(term.literal) ? term.weight : 0; });
  }
  return costs;
}

void Stage::limit_costs(CostLimit& limit) {
  cost_limit_ = &limit;
  apply_cost_limit();
}

// Atoms that the grounding lacks could lower the costs, so the limit holds only without the stand-in.
void Stage::apply_cost_limit() {
  if (cost_limit_ == nullptr || !solver_unit_) {
    return;
  }
  CostLimit& limit = *cost_limit_;
  std::ranges::for_each(program_.costs, [&](const auto& level) { limit.priorities.insert(level.first); });
  const std::vector<std::int64_t> priorities(limit.priorities.begin(), limit.priorities.end());
  solver::Solver& solver = solver_unit().solver();
  std::vector<solver::Weight> bound = limit.initial;
  if (limit.best) {
    bound.clear();
    std::ranges::for_each(priorities,
                          [&](std::int64_t priority) { bound.push_back((*limit.best)[priority]); });
  }
  if (limit.is_strict && bound.empty()) {
    solver.add_nogood({~stand_in_});
  } else if (limit.is_strict) {
    --bound.back();
  }
  solver::bound_costs(solver, solver_unit().objective(priorities), bound, ~stand_in_);
}

}  // namespace hexane::hex
