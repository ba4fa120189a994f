#include "analysis/comparing/contender.hpp"

#include <algorithm>
#include <set>

#include "analysis/grounding/guided_sources.hpp"
#include "grounder/output/shown.hpp"

namespace hexane::analysis::comparing {
namespace {

/// Adds the constraint that the sum is at most `most`.
void add_bound(const std::vector<solver::WeightedLiteral>& sum, solver::Weight most,
               grounder::GroundProgram& program) {
  std::vector<Literal> body;
  std::vector<solver::Weight> weights;
  solver::Weight total = 0;
  for (const auto [literal, weight] : sum) {
    if (literal.variable() == 0) {
      most -= literal == grounder::kTrue ? weight : 0;
    } else if (weight != 0) {
      most -= std::min<solver::Weight>(weight, 0);
      body.push_back(literal.with_sign(weight > 0));
      total += weights.emplace_back(std::abs(weight));
    }
  }
  if (total > most) {
    program.rules.add({.body = body, .weights = weights, .bound = most + 1});
  }
}

}  // namespace

void work_in_secret(grounder::Context& context, const std::function<void()>& work) {
  const grounder::Silence silence(context);
  const auto conceal_new_files = [&, first = context.files.count()] {
    for (std::uint32_t file = first; file < context.files.count(); ++file) {
      context.files.conceal(file);
    }
  };
  try {
    work();
  } catch (const grounder::Overflow&) {
    throw grounder::Overflow({}, std::string(grounder::kConcealedMistake));
  } catch (const grounder::InputError&) {
    throw grounder::InputError({}, std::string(grounder::kConcealedMistake));
  } catch (...) {
    conceal_new_files();
    throw;
  }
  conceal_new_files();
}

void Contender::work(Environment& environment, const std::function<void()>& job) const {
  const hex::SourceRegistry::QueryScope scope(environment.sources, lowered.queries);
  is_hidden ? work_in_secret(environment.context, job) : job();
}

Grounding::Grounding(ast::Program lowered, const std::vector<Symbol>& facts,
                     const std::vector<Symbol>& open_atoms, Environment& environment) {
  const grounder::GroundingOptions options{
      .open_atoms = open_atoms, .given_facts = facts, .needs_all_instances = true};
  GuidedSources source_access(lowered, options, environment);
  program = grounder::ground(std::move(lowered), environment.context, source_access, options);
  grounder::for_each_shown(program, [&](const grounder::ShownSymbol& shown) {
    if (shown.literal != grounder::kFalse) {
      compared.push_back({shown.as_term(environment.context.symbols), shown.literal});
    }
  });
  std::ranges::sort(compared, {}, &grounder::NamedLiteral::name);
}

void Grounding::keep_optimal(Environment& environment, std::uint64_t effort) {
  if (program.costs.empty()) {
    return;
  }
  std::vector<std::int64_t> optimum;
  {
    hex::Unit unit(program, environment.sources, environment.options);
    optimum = least_costs(unit, {}, effort, [] {});
  }
  // No answer set is cheaper than the optimum, so one that is nowhere dearer is optimal.
  for (std::size_t level = 0; level < optimum.size(); ++level) {
    add_bound(program.costs.nth(level)->second, optimum[level], program);
  }
  program.costs.clear();
}

Literal Grounding::literal_of(Symbol atom) const {
  const auto found = std::ranges::lower_bound(compared, atom, {}, &grounder::NamedLiteral::name);
  return found != compared.end() && found->name == atom ? found->literal : grounder::kFalse;
}

AtomSet compared_in(const hex::Unit& unit, const Grounding& grounding) {
  AtomSet atoms;
  for (const auto& [name, literal] : grounding.compared) {
    if (unit.holds(literal)) {
      atoms.push_back(name);
    }
  }
  return atoms;
}

std::vector<std::int64_t> least_costs(hex::Unit& unit, solver::Literals inputs, std::uint64_t effort,
                                      const std::function<void()>& on_better) {
  std::ranges::for_each(inputs, [&](Literal input) { unit.solver().add_nogood({~input}); });
  const solver::Objective objective = unit.objective(unit.priorities());
  std::vector<std::int64_t> costs;
  const auto take = [&] {
    costs = solver::costs_of(objective, unit.solver());
    on_better();
    return true;
  };
  if (solver::optimise(unit.solver(), objective, take, {.effort = effort}) != solver::Progress::kExhausted) {
    throw grounder::OutOfEffort();
  }
  return costs;
}

std::size_t Judge::fix(const AtomSet& atoms, std::vector<Literal>& inputs) const {
  std::size_t impossible = atoms.size();
  auto next = atoms.begin();
  for (const auto& [name, literal] : grounding_.compared) {
    next = std::find_if(next, atoms.end(), [&, wanted = name](Symbol atom) { return atom >= wanted; });
    const bool is_in = next != atoms.end() && *next == name;
    impossible -= is_in ? 1 : 0;
    if (literal != grounder::kTrue) {
      inputs.push_back(unit_.image(literal).with_sign(is_in));
    } else if (!is_in) {
      ++impossible;
    }
  }
  return impossible;
}

solver::Outcome Judge::ask(const AtomSet& atoms, std::uint64_t effort) {
  inputs_.clear();
  return fix(atoms, inputs_) > 0 ? solver::Outcome::kNoSolution : unit_.solver().solve(inputs_, effort);
}

}  // namespace hexane::analysis::comparing
