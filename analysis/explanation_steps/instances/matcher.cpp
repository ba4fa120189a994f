#include "analysis/explanation_steps/instances/matcher.hpp"

#include <algorithm>
#include <map>

namespace hexane::analysis::steps {

namespace {

Truth truth_of(bool holds) {
  return holds ? Truth::kYes : Truth::kNo;
}

bool is_certain(const Goal& goal, Setting& setting, const Bindings& bindings) {
  if (goal.kind != Goal::Kind::kAtom) {
    return !goal.aggregate && !goal.source;
  }
  return setting.atoms.status(goal.atom.predicate,
                              as_tuple(values_of(goal.atom.arguments, bindings, setting.symbols))) ==
         (goal.sign == Sign::kNot ? Status::kImpossible : Status::kCertain);
}

}  // namespace

void Matcher::match(std::span<const Goal> goals) {
  GoalList open;
  std::ranges::for_each(goals, [&](const Goal& goal) { open.push_back(&goal); });
  descend(std::move(open), true);
}

GoalJoin& Matcher::join_of(GoalList goals) {
  GoalJoin::Key key{std::move(goals), {}, strictness_ == Strictness::kLenient};
  for (Slot slot = 0; slot < bindings_.size(); ++slot) {
    if (!bindings_[slot].is_none()) {
      key.given.push_back(slot);
    }
  }
  return setting_.joins.try_emplace(key, key, bindings_.size(), setting_.atoms).first->second;
}

bool Matcher::descend(GoalList open, bool is_only) {
  if (on_failure_) {
    return descend_by_goal(std::move(open), is_only);
  }
  setting_.effort.spend(open.size());
  GoalJoin& join = join_of(std::move(open));
  return join.all_matches(bindings_, setting_.effort,
                          [&] { return branch_on_compound(join.goals_left(), false); });
}

// First all that needs no choice, then the goal with the fewest candidates, and aggregates and sources last.
bool Matcher::descend_by_goal(GoalList open, bool is_only) {
  Binder binder(bindings_, setting_.symbols);
  GoalList failed;
  for (std::size_t before = 0; before != open.size();) {
    setting_.effort.spend(before = open.size());
    const auto is_settled = [&](const Goal* goal) {
      const Truth truth = settle(*goal, binder);
      if (truth == Truth::kNo) {
        failed.push_back(goal);
      }
      return truth != Truth::kUnknown;
    };
    open.erase(std::remove_if(open.begin(), open.end(), is_settled), open.end());
  }
  const std::size_t failed_tests = failed.size();
  auto best = open.end();
  std::uint64_t fewest = 0;
  for (auto goal = open.begin(); goal != open.end(); ++goal) {
    const std::optional<std::uint64_t> count = count_candidates(**goal);
    if (count == 0) {
      failed.push_back(*goal);
    } else if (count && (best == open.end() || *count < fewest)) {
      best = goal;
      fewest = *count;
    }
  }
  if (!failed.empty()) {
    on_failure_({failed.data(), failed.size()}, open.size() - (failed.size() - failed_tests), is_only);
    return true;
  }
  if (best == open.end()) {
    return branch_on_compound(std::move(open), is_only);
  }
  const Goal& goal = **best;
  open.erase(best);
  return branch(goal, open, is_only && fewest == 1);
}

// No atom or comparison can be matched now, so an aggregate or an external atom is next.
bool Matcher::branch_on_compound(GoalList open, bool is_only) {
  if (open.empty()) {
    return on_match_();
  }
  for (const bool may_bind : {false, true}) {
    const auto ready =
        std::ranges::find_if(open, [&](const Goal* goal) { return is_ready(*goal, may_bind); });
    if (ready != open.end()) {
      const Goal& goal = **ready;
      open.erase(ready);
      return goal.aggregate ? branch_on_aggregate(goal, open, is_only)
                            : branch_on_source(goal, open, is_only);
    }
  }
  throw GivenUp();
}

// Decides a goal that has one match at most, and keeps its values.
Truth Matcher::settle(const Goal& goal, Binder& binder) {
  const bool is_test = (goal.kind == Goal::Kind::kAtom || goal.kind == Goal::Kind::kRange) &&
                       are_bound(goal.atom.arguments, bindings_) && are_bound(goal.terms, bindings_);
  if (!is_test && goal.kind != Goal::Kind::kComparison) {
    return Truth::kUnknown;
  }
  GoalJoin& join = join_of({&goal});
  if (!join.goals_left().empty()) {
    return Truth::kUnknown;
  }
  Bindings found;
  const bool fails = join.all_matches(bindings_, setting_.effort, [&] {
    found = bindings_;
    return false;
  });
  for (Slot slot = 0; slot < found.size(); ++slot) {
    if (found[slot] != bindings_[slot]) {
      binder.bind(slot, found[slot]);
    }
  }
  return truth_of(!fails);
}

std::optional<std::uint64_t> Matcher::count_candidates(const Goal& goal) {
  if (goal.is_positive_atom()) {
    return setting_.atoms
        .find(goal.atom.predicate, as_tuple(values_of(goal.atom.arguments, bindings_, setting_.symbols)))
        .count();
  }
  if ((goal.kind != Goal::Kind::kRange && goal.kind != Goal::Kind::kCall) ||
      !are_bound(std::span(goal.terms).subspan(1), bindings_)) {
    return std::nullopt;
  }
  const Terms values = values_of(goal.terms, bindings_, setting_.symbols);
  if (goal.kind == Goal::Kind::kCall) {
    return setting_.sources.context().functions.known_values(goal.called, as_tuple(values).subspan(1)).size();
  }
  if (!values[1].is_integer() || !values[2].is_integer() ||
      holds(Comparison::kGreater, values[1], values[2], setting_.symbols)) {
    return 0;
  }
  const std::uint64_t distance = static_cast<std::uint64_t>(setting_.symbols.value(values[2])) -
                                 static_cast<std::uint64_t>(setting_.symbols.value(values[1]));
  return std::max(distance, distance + 1);
}

bool Matcher::branch(const Goal& goal, const GoalList& rest, bool is_only) {
  bool has_match = false;
  const bool goes_on = join_of({&goal}).all_matches(bindings_, setting_.effort, [&] {
    has_match = true;
    return descend(rest, is_only);
  });
  return has_match || goal.kind != Goal::Kind::kAtom ? goes_on : fail(goal, rest, is_only);
}

bool Matcher::is_ready(const Goal& goal, bool may_bind) const {
  may_bind = may_bind && goal.sign == Sign::kPositive;
  if (goal.source) {
    return are_bound(goal.source->inputs, bindings_) &&
           (may_bind || are_bound(goal.source->outputs, bindings_));
  }
  return goal.aggregate &&
         std::ranges::none_of(goal.aggregate->outer_slots,
                              [&](Slot slot) { return bindings_[slot].is_none(); }) &&
         std::ranges::all_of(goal.aggregate->guards, [&](const Aggregate::Guard& guard) {
           return is_bound(guard.bound, bindings_) || (may_bind && guard.comparison == Comparison::kEqual);
         });
}

bool Matcher::branch_on_aggregate(const Goal& goal, const GoalList& rest, bool is_only) {
  constexpr std::size_t kMaxValues = 2000;
  const Aggregate& aggregate = *goal.aggregate;
  const auto assigned = std::ranges::find_if(
      aggregate.guards, [&](const Aggregate::Guard& guard) { return !is_bound(guard.bound, bindings_); });
  if (assigned == aggregate.guards.end()) {
    if (strictness_ != Strictness::kFull || aggregate.is_opaque) {
      return descend(rest, is_only);
    }
    const auto [tally, counts] = possible_tuples(aggregate, setting_, bindings_);
    const bool fails = tally.truth(tally.span(counts)) == truth_of(goal.sign == Sign::kNot);
    return fails ? fail(goal, rest, is_only) : descend(rest, is_only);
  }
  const auto [tally, counts] = possible_tuples(aggregate, setting_, bindings_);
  const std::optional<std::vector<Symbol>> values = tally.values(counts, kMaxValues);
  if (!values || aggregate.is_opaque) {
    throw GivenUp();
  }
  setting_.effort.spend(values->size() * (1 + counts.size() / 8));
  GoalList with_test = rest;
  with_test.push_back(&goal);
  return std::ranges::all_of(*values, [&](Symbol value) {
    Binder binder(bindings_, setting_.symbols);
    return !binder.unify(assigned->bound, value) || descend(with_test, is_only && values->size() == 1);
  });
}

bool Matcher::branch_on_source(const Goal& goal, const GoalList& rest, bool is_only) {
  const SourceAtom& source = *goal.source;
  const Terms inputs = values_of(source.inputs, bindings_, setting_.symbols);
  const PossibleAtoms::Outputs* outputs = setting_.atoms.outputs(source.use, {inputs.begin(), inputs.end()});
  if (are_bound(source.outputs, bindings_)) {
    if (outputs == nullptr || strictness_ != Strictness::kFull) {
      return descend(rest, is_only);
    }
    const Terms tuple = values_of(source.outputs, bindings_, setting_.symbols);
    const auto found = outputs->find({tuple.begin(), tuple.end()});
    const bool fails =
        goal.sign == Sign::kNot ? found != outputs->end() && found->second : found == outputs->end();
    return fails ? fail(goal, rest, is_only) : descend(rest, is_only);
  }
  if (outputs == nullptr) {
    throw GivenUp();
  }
  bool has_match = false;
  const bool goes_on = std::ranges::all_of(*outputs, [&](const auto& output) {
    setting_.effort.spend(1);
    Binder binder(bindings_, setting_.symbols);
    const bool matches = binder.unify(source.outputs, output.first);
    has_match = has_match || matches;
    return !matches || descend(rest, is_only && outputs->size() == 1);
  });
  return has_match ? goes_on : fail(goal, rest, is_only);
}

bool Matcher::fail(const Goal& goal, const GoalList& rest, bool is_only) {
  if (const Goal* const failed = &goal; on_failure_) {
    on_failure_({&failed, 1}, rest.size(), is_only);
  }
  return true;
}

Tally for_each_element(const Aggregate& aggregate, Setting& setting, Bindings& bindings,
                       Matcher::Strictness strictness,
                       const std::function<void(const Aggregate::Element&, std::size_t)>& visit) {
  Tally tally(aggregate.function, setting.symbols);
  for (const Aggregate::Guard& guard : aggregate.guards) {
    tally.add_bound({guard.comparison, value_of(guard.bound, bindings, setting.symbols)});
  }
  std::map<Terms, std::size_t> numbers;
  for (const Aggregate::Element& element : aggregate.elements) {
    Matcher(setting, bindings, strictness, [&] {
      setting.effort.spend(4);
      const auto [entry, is_new] =
          numbers.try_emplace(values_of(element.tuple, bindings, setting.symbols), numbers.size());
      if (is_new) {
        tally.add_tuple(as_tuple(entry->first));
      }
      visit(element, entry->second);
      return true;
    }).match(element.goals);
  }
  return tally;
}

PossibleTuples possible_tuples(const Aggregate& aggregate, Setting& setting, Bindings& bindings) {
  std::vector<Truth> counts;
  const auto note = [&](const Aggregate::Element& element, std::size_t tuple) {
    counts.resize(std::max(counts.size(), tuple + 1), Truth::kUnknown);
    if (std::ranges::all_of(element.goals,
                            [&](const Goal& goal) { return is_certain(goal, setting, bindings); })) {
      counts[tuple] = Truth::kYes;
    }
  };
  Tally tally = for_each_element(aggregate, setting, bindings, Matcher::Strictness::kFull, note);
  return {std::move(tally), std::move(counts)};
}

}  // namespace hexane::analysis::steps
