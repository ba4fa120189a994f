#include "analysis/explanation_steps/instances/goal_join.hpp"

#include <algorithm>
#include <iterator>

#include "analysis/explanation_steps/instances/expressions.hpp"
#include "analysis/explanation_steps/instances/setting.hpp"
#include "grounder/rewrite/binding.hpp"

namespace hexane::analysis::steps {
namespace {

using FlatGoal = grounder::Goal;
using FlatGoals = std::vector<FlatGoal>;
using grounder::Register;
using grounder::Registers;

/// A slot is the register of the same number. Constants and subterms get further ones.
class GoalFlattener {
 public:
  explicit GoalFlattener(std::vector<Symbol>& registers) : registers_(registers) {}

  /// The last one stands for the goal itself, and the others compute its terms.
  FlatGoals flatten(const Goal& goal) && {
    FlatGoal flat{.sign = goal.sign,
                  .comparison = goal.comparison,
                  .name = goal.called,
                  .operands = terms(goal.kind == Goal::Kind::kAtom ? goal.atom.arguments : goal.terms)};
    if (goal.kind == Goal::Kind::kComparison) {
      flat.kind = FlatGoal::Kind::kCompare;
    } else if (goal.kind != Goal::Kind::kAtom) {
      flat.kind = goal.kind == Goal::Kind::kRange ? FlatGoal::Kind::kRange : FlatGoal::Kind::kCall;
    }
    goals_.push_back(std::move(flat));
    return std::move(goals_);
  }

 private:
  Registers terms(const std::vector<Expression>& expressions) {
    Registers result;
    std::ranges::for_each(expressions, [&](const Expression& one) { result.push_back(term(one)); });
    return result;
  }

  Register term(const Expression& expression) {
    if (expression.kind == Expression::Kind::kSlot) {
      return expression.slot;
    }
    const auto result = static_cast<Register>(registers_.size());
    registers_.push_back(expression.value);
    if (expression.kind == Expression::Kind::kValue) {
      return result;
    }
    Registers operands = terms(expression.arguments);
    const bool is_operation = expression.kind == Expression::Kind::kOperation;
    operands = is_operation ? Registers{operands.front(), operands.back()} : operands;
    operands.insert(operands.begin(), result);
    goals_.push_back({.kind = is_operation ? FlatGoal::Kind::kOperation : FlatGoal::Kind::kFunction,
                      .operation = expression.operation,
                      .name = expression.name,
                      .operands = std::move(operands)});
    return result;
  }

  std::vector<Symbol>& registers_;
  FlatGoals goals_;
};

/// Says of each group whether it can run as a whole, after the others that can.
std::vector<bool> runnable(const std::vector<FlatGoals>& groups, grounder::Binding& binding) {
  std::vector<bool> can_run(groups.size());
  for (bool has_progressed = true; std::exchange(has_progressed, false);) {
    for (std::size_t group = 0; group < groups.size(); ++group) {
      if (!can_run[group] && !groups[group].empty() &&
          std::ranges::count(grounder::Binding(binding).run_all(groups[group]), false) == 0) {
        binding.run_all(groups[group]);
        can_run[group] = has_progressed = true;
      }
    }
  }
  return can_run;
}

}  // namespace

GoalJoin::GoalJoin(const Key& key, std::size_t slot_count, PossibleAtoms& atoms)
    : database_(atoms.database()) {
  rule_.registers.resize(slot_count);
  rule_.given = key.given;
  std::vector<FlatGoals> groups;
  std::ranges::transform(key.goals, std::back_inserter(groups), [&](const Goal* goal) {
    return goal->aggregate || goal->source ? FlatGoals() : GoalFlattener(rule_.registers).flatten(*goal);
  });
  grounder::Binding binding(rule_.registers);
  binding.bind(key.given);
  const std::vector<bool> can_run = runnable(groups, binding);
  for (std::size_t position = 0; position < groups.size(); ++position) {
    const Goal& goal = *key.goals[position];
    if (!can_run[position]) {
      goals_left_.push_back(&goal);
      continue;
    }
    if (goal.kind == Goal::Kind::kAtom) {
      const std::optional<grounder::PredicateId> predicate = atoms.id_of(goal.atom.predicate);
      const bool is_ignored = key.ignores_negation && goal.sign != Sign::kPositive;
      needs_unknown_predicate_ |= !predicate && !is_ignored && goal.sign != Sign::kNot;
      if (!predicate || is_ignored) {
        continue;
      }
      groups[position].back().predicate = *predicate;
    }
    std::ranges::move(groups[position], std::back_inserter(rule_.body));
  }
  Registers& found = rule_.head.emplace_back().arguments;
  for (Slot slot = 0; slot < slot_count; ++slot) {
    if (binding.has(slot) && !std::ranges::binary_search(key.given, slot)) {
      found.push_back(slot);
    }
  }
  for (const FlatGoal& goal : rule_.body) {
    ranges_.push_back(
        {0, goal.kind == FlatGoal::Kind::kAtom ? database_.relation(goal.predicate).size() : 0});
  }
  if (!needs_unknown_predicate_) {
    plan_ = grounder::make_plan(rule_, ranges_, std::nullopt, database_);
  }
}

bool GoalJoin::all_matches(Bindings& bindings, Effort& effort, const std::function<bool()>& on_match) {
  struct Sink final : grounder::MatchSink {
    Sink(GoalJoin& owner, Bindings& values, Effort& budget, const std::function<bool()>& callback)
        : join(owner), bindings(values), effort(budget), on_match(callback) {}
    void spend() override { effort.spend(2); }
    bool take_match() override {
      Binder binder(bindings, join.database_.symbols());
      for (const Slot slot : join.rule_.head[0].arguments) {
        binder.bind(slot, join.plan_.registers[slot]);
      }
      return goes_on = on_match();
    }

    GoalJoin& join;
    Bindings& bindings;
    Effort& effort;
    const std::function<bool()>& on_match;
    bool goes_on = true;
  };
  if (needs_unknown_predicate_) {
    return true;
  }
  std::ranges::for_each(rule_.given, [&](Slot slot) { plan_.registers[slot] = bindings[slot]; });
  Sink sink(*this, bindings, effort, on_match);
  grounder::run_join(rule_, plan_, ranges_, database_, &sink);
  return sink.goes_on;
}

}  // namespace hexane::analysis::steps
