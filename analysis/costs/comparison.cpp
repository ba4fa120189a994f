#include "analysis/costs/comparison.hpp"

#include <algorithm>
#include <limits>

#include "analysis/costs/payments.hpp"
#include "analysis/costs/target.hpp"
#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using grounder::Symbol;

namespace {

/// Below all of the program's own.
constexpr std::int64_t kPriorityOfDistance = std::numeric_limits<std::int64_t>::min();
/// The optimum is known by then, and a nearer answer set is only nicer to read.
constexpr std::uint64_t kConflictsForNearest = 200'000;

/// With units, a priority may be missing where it has no instance.
std::vector<std::int64_t> costs_at(const std::vector<std::int64_t>& priorities, const AnswerSet& answer_set) {
  std::vector<std::int64_t> costs;
  for (const std::int64_t priority : priorities) {
    const auto found = std::ranges::find(answer_set.priorities, priority);
    costs.push_back(found == answer_set.priorities.end()
                        ? 0
                        : answer_set.costs[static_cast<std::size_t>(found - answer_set.priorities.begin())]);
  }
  return costs;
}

std::vector<std::int64_t> priorities_of(const AnswerSet& one, const AnswerSet& other) {
  std::set<std::int64_t, std::greater<>> all(one.priorities.begin(), one.priorities.end());
  all.insert(other.priorities.begin(), other.priorities.end());
  return all.empty() ? std::vector<std::int64_t>{0} : std::vector(all.begin(), all.end());
}

/// The predicates that the user sees, or else all that have a name of the user's.
std::set<grounder::Signature> compared_predicates(const ast::Program& program, const AnswerSet& answer_set,
                                                  Environment& environment) {
  const hex::RuleIndex index({.statements = program.statements, .constants = program.constants}, {},
                             environment.sources);
  std::set<grounder::Signature> predicates = index.predicates();
  std::erase_if(predicates, [&](grounder::Signature predicate) {
    const bool is_hidden =
        program.shown && !program.shown->empty() && std::ranges::count(*program.shown, predicate) == 0;
    return is_hidden || index.rules_for(predicate).empty() || answer_set.totals.contains(predicate) ||
           environment.context.symbols.is_invented(predicate.name);
  });
  return predicates;
}

std::vector<Payment> payments_without(std::vector<Payment> payments, const std::vector<Payment>& others) {
  std::set<Symbol> tuples;
  std::ranges::transform(others, std::inserter(tuples, tuples.end()), &Payment::tuple);
  std::erase_if(payments, [&](const Payment& payment) { return tuples.contains(payment.tuple); });
  return payments;
}

}  // namespace

std::optional<CostComparison> compare_costs(const ast::Program& program,
                                            const std::vector<ast::Statement>& demand,
                                            const Optimiser& optimise, Phrasebook& phrasebook,
                                            Environment& environment) {
  ast::Program insisting = program;
  std::ranges::copy(demand, std::back_inserter(insisting.statements));
  const Best best = optimise(std::move(insisting), {.parts = 3});
  if (!best.answer_set) {
    return std::nullopt;
  }
  const AnswerSet& wanted = *best.answer_set;
  const Best free = optimise(program, {.parts = 2});
  AnswerSet nearest = free.answer_set.value_or(wanted);
  const std::vector<std::int64_t> priorities = priorities_of(wanted, nearest);
  CostComparison result{.bill = {costs_at(priorities, wanted), priorities, best.is_proved && free.is_proved},
                        .shown = wanted.shown};
  if (!free.answer_set) {
    return result;
  }

  bool is_least = true;
  if (costs_at(priorities, nearest) >= result.bill.costs) {
    nearest = wanted;
  } else {
    ast::Program near = program;
    Target(compared_predicates(program, wanted, environment), wanted.atoms, environment.context.symbols)
        .add_distance(near, kPriorityOfDistance);
    Best nearer = optimise(std::move(near), {.parts = 2, .conflicts = kConflictsForNearest});
    is_least = nearer.is_proved;
    if (nearer.answer_set && costs_at(priorities, *nearer.answer_set) <= costs_at(priorities, nearest)) {
      nearest = std::move(*nearer.answer_set);
    }
  }
  result.optimum = costs_at(priorities, nearest);
  const grounder::SymbolTable& symbols = environment.context.symbols;
  result.change = {symbols_without(wanted.shown, nearest.shown, symbols),
                   symbols_without(nearest.shown, wanted.shown, symbols), is_least};
  Payments payments(program.statements, program.constants, environment);
  const std::vector<Payment> paid = payments.of(wanted.atoms, phrasebook);
  const std::vector<Payment> paid_at_best = payments.of(nearest.atoms, phrasebook);
  result.bill.paid = payments_without(paid, paid_at_best);
  result.saved = payments_without(paid_at_best, paid);
  return result;
}

}  // namespace hexane::analysis
