#include "tools/control/propagators.hpp"

#include <algorithm>
#include <stdexcept>

#include "tools/control/control.hpp"

namespace hexane::tools {

using grounder::Literal;
using hex::UserLiteral;

PropagatorSetup::PropagatorSetup(Control& control, Propagator& propagator, const hex::Task& task)
    : control_(control), propagator_(propagator), task_(task) {
  std::ranges::for_each(std::exchange(propagator.locked, {}), [&](const auto& one) { add_nogood(one); });
  propagate();
}

UserLiteral PropagatorSetup::size() {
  return control_.steps().program().atom_count;
}

Literal PropagatorSetup::literal_of(UserLiteral literal) {
  require(literal);
  return hex::program_literal_of(literal);
}

std::optional<bool> PropagatorSetup::value(UserLiteral literal) {
  const std::optional<bool> fixed = control_.steps().fixed_value(literal_of(literal));
  if (fixed || (!units_.contains(literal) && !units_.contains(-literal))) {
    return fixed;
  }
  return units_.contains(literal);
}

hex::UserLiterals PropagatorSetup::trail() {
  for (UserLiteral atom = trail_.empty() ? 1 : size() + 1; atom <= size(); ++atom) {
    if (const std::optional<bool> holds = value(atom)) {
      trail_.push_back(*holds ? atom : -atom);
    }
  }
  return trail_;
}

void PropagatorSetup::set_watch(UserLiteral literal, std::optional<std::size_t> thread, bool is_on) {
  require(literal);
  if (thread >= thread_count()) {
    throw std::invalid_argument("the search has no thread " + std::to_string(thread.value_or(0)));
  }
  propagator_.set_watch(literal, thread, is_on);
}

UserLiteral PropagatorSetup::add_literal() {
  return hex::user_literal_of(free_atoms_.emplace_back(control_.steps().add_spare_atom()));
}

bool PropagatorSetup::add_nogood(hex::UserLiterals nogood) {
  std::vector<Literal> body;
  std::vector<UserLiteral> open;
  for (const UserLiteral literal : nogood) {
    body.push_back(literal_of(literal));
    open.insert(open.end(), value(literal) == true ? 0 : 1, literal);
  }
  nogoods_.push_back(std::move(body));
  if (open.size() == 1 && !value(open[0])) {
    units_.insert(-open[0]);
    trail_.clear();
  }
  has_conflict_ = has_conflict_ || open.empty();
  return !has_conflict_;
}

UserLiteral PropagatorSetup::at_least(const Weighted& terms, solver::Weight bound, solver::Weight factor) {
  // A body without weights would be a conjunction.
  Sum sum{.literals = {grounder::kFalse}, .weights = {1}, .bound = bound * factor};
  for (const auto& [literal, written] : terms) {
    const solver::Weight weight = written * factor;
    if (const Literal counted = literal_of(literal).with_sign(weight > 0); weight != 0) {
      sum.literals.push_back(counted);
      sum.weights.push_back(std::abs(weight));
      sum.bound -= std::min<solver::Weight>(weight, 0);
    }
  }
  sum.head = control_.steps().add_spare_atom();
  return hex::user_literal_of(sums_.emplace_back(std::move(sum)).head);
}

bool PropagatorSetup::add_weight_constraint(UserLiteral literal, const Weighted& terms, std::int32_t bound,
                                            int direction, bool needs_equality) {
  require(literal);
  std::vector conditions{at_least(terms, bound, 1)};
  if (needs_equality) {
    conditions.push_back(at_least(terms, bound, -1));
  }
  for (const UserLiteral condition : std::span(conditions).first(direction < 0 ? 0 : conditions.size())) {
    add_nogood(std::array{literal, -condition});
  }
  if (direction <= 0) {
    conditions.push_back(-literal);
    add_nogood(conditions);
  }
  return !has_conflict_;
}

void PropagatorSetup::add_cost(UserLiteral literal, std::int32_t weight, std::int32_t priority) {
  costs_.emplace_back(priority, grounder::WeightedLiteral{literal_of(literal), weight});
}

void PropagatorSetup::add_to_program() {
  if (free_atoms_.empty() && nogoods_.empty() && sums_.empty() && costs_.empty()) {
    return;
  }
  RuleBatch batch = control_.begin_rules(propagator_.file_name());
  for (const Literal& atom : std::exchange(free_atoms_, {})) {
    batch.add_rule({.is_choice = true, .head = {&atom, 1}});
  }
  for (const Sum& sum : std::exchange(sums_, {})) {
    batch.add_rule({false, {&sum.head, 1}, sum.literals, sum.weights, sum.bound});
  }
  std::ranges::for_each(std::exchange(nogoods_, {}),
                        [&](const auto& body) { batch.add_rule({.body = body}); });
  std::ranges::for_each(std::exchange(costs_, {}),
                        [&](const auto& one) { batch.add_cost(one.first, one.second); });
  control_.end_rules(std::move(batch));
}

bool PropagatorSetup::propagate() {
  add_to_program();
  control_.steps().load(task_);
  units_.clear();
  trail_.clear();
  has_conflict_ = has_conflict_ || control_.steps().is_conflicting();
  return !has_conflict_;
}

}  // namespace hexane::tools
