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

/// No function is called for an argument. One that the grounder has not needed has no instance to give.
std::span<const Symbol> values_of_call(const Goal& goal, Setting& setting, const Bindings& bindings) {
  return setting.sources.context().functions.known_values(
      goal.called, as_tuple(values_of(goal.terms, bindings, setting.symbols)).subspan(1));
}

}  // namespace

void Matcher::match(std::span<const Goal> goals) {
  OpenGoals open;
  std::ranges::for_each(goals, [&](const Goal& goal) { open.push_back(&goal); });
  descend(std::move(open), true);
}

// First all that needs no choice, then the goal with the fewest candidates, and aggregates and sources last.
bool Matcher::descend(OpenGoals open, bool is_only) {
  Binder binder(bindings_, setting_.symbols);
  OpenGoals failed;
  for (std::size_t before = 0; before != open.size() && (failed.empty() || on_failure_);) {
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
  for (auto goal = open.begin(); goal != open.end() && (failed.empty() || on_failure_); ++goal) {
    const std::optional<std::uint64_t> count = count_candidates(**goal);
    if (count == 0) {
      failed.push_back(*goal);
    } else if (count && (best == open.end() || *count < fewest)) {
      best = goal;
      fewest = *count;
    }
  }
  if (!failed.empty()) {
    if (on_failure_) {
      on_failure_({failed.data(), failed.size()}, open.size() - (failed.size() - failed_tests), is_only);
    }
    return true;
  }
  if (open.empty()) {
    return on_match_();
  }
  for (const bool may_bind : {false, true}) {
    if (best == open.end()) {
      best = std::ranges::find_if(open, [&](const Goal* goal) { return is_ready(*goal, may_bind); });
    }
  }
  if (best == open.end()) {
    throw GivenUp();
  }
  const Goal& goal = **best;
  open.erase(best);
  if (goal.aggregate) {
    return branch_on_aggregate(goal, open, is_only);
  }
  return goal.source ? branch_on_source(goal, open, is_only) : branch(goal, open, is_only && fewest == 1);
}

Truth Matcher::settle(const Goal& goal, Binder& binder) {
  if (goal.kind == Goal::Kind::kComparison) {
    return settle_comparison(goal, binder);
  }
  if (goal.kind == Goal::Kind::kRange && are_bound(goal.terms, bindings_)) {
    const Terms values = values_of(goal.terms, bindings_, setting_.symbols);
    return truth_of(std::ranges::all_of(values, &Symbol::is_integer) &&
                    holds(Comparison::kLessEqual, values[1], values[0], setting_.symbols) &&
                    holds(Comparison::kLessEqual, values[0], values[2], setting_.symbols));
  }
  if (goal.kind != Goal::Kind::kAtom || !are_bound(goal.atom.arguments, bindings_)) {
    return Truth::kUnknown;
  }
  if (goal.sign != Sign::kPositive && strictness_ == Strictness::kLenient) {
    return Truth::kYes;
  }
  const Status status = setting_.atoms.status(
      goal.atom.predicate, as_tuple(values_of(goal.atom.arguments, bindings_, setting_.symbols)));
  return truth_of(status != (goal.sign == Sign::kNot ? Status::kCertain : Status::kImpossible));
}

Truth Matcher::settle_comparison(const Goal& goal, Binder& binder) {
  const std::size_t known = is_bound(goal.terms[0], bindings_) ? 0 : 1;
  const Expression& other = goal.terms[1 - known];
  if (!is_bound(goal.terms[known], bindings_)) {
    return Truth::kUnknown;
  }
  if (is_bound(other, bindings_)) {
    const Terms values = values_of(goal.terms, bindings_, setting_.symbols);
    return truth_of(std::ranges::none_of(values, &Symbol::is_none) &&
                    holds(goal.comparison, values[0], values[1], setting_.symbols));
  }
  if (goal.comparison != Comparison::kEqual || !binder.can_unify(other)) {
    return Truth::kUnknown;
  }
  const Symbol value = value_of(goal.terms[known], bindings_, setting_.symbols);
  return truth_of(!value.is_none() && binder.unify(other, value));
}

std::optional<std::uint64_t> Matcher::count_candidates(const Goal& goal) {
  if (goal.is_positive_atom()) {
    return setting_.atoms
        .find(goal.atom.predicate, as_tuple(values_of(goal.atom.arguments, bindings_, setting_.symbols)))
        .count;
  }
  if ((goal.kind != Goal::Kind::kRange && goal.kind != Goal::Kind::kCall) ||
      !are_bound(std::span(goal.terms).subspan(1), bindings_)) {
    return std::nullopt;
  }
  if (goal.kind == Goal::Kind::kCall) {
    return values_of_call(goal, setting_, bindings_).size();
  }
  const Terms values = values_of(goal.terms, bindings_, setting_.symbols);
  if (!values[1].is_integer() || !values[2].is_integer() ||
      holds(Comparison::kGreater, values[1], values[2], setting_.symbols)) {
    return 0;
  }
  const std::uint64_t distance = static_cast<std::uint64_t>(setting_.symbols.value(values[2])) -
                                 static_cast<std::uint64_t>(setting_.symbols.value(values[1]));
  return std::max(distance, distance + 1);
}

bool Matcher::branch(const Goal& goal, const OpenGoals& rest, bool is_only) {
  SymbolTable& symbols = setting_.symbols;
  if (goal.kind == Goal::Kind::kRange) {
    const Terms values = values_of(goal.terms, bindings_, symbols);
    for (std::int64_t member = symbols.value(values[1]);; ++member) {
      setting_.effort.spend(1);
      Binder binder(bindings_, symbols);
      binder.unify(goal.terms[0], symbols.integer(member));
      const bool goes_on = descend(rest, is_only);
      if (!goes_on || member == symbols.value(values[2])) {
        return goes_on;
      }
    }
  }
  if (goal.kind == Goal::Kind::kCall) {
    return std::ranges::all_of(values_of_call(goal, setting_, bindings_), [&](Symbol value) {
      setting_.effort.spend(1);
      Binder binder(bindings_, symbols);
      return !binder.unify(goal.terms[0], value) || descend(rest, is_only);
    });
  }
  bool has_match = false;
  const Terms key = values_of(goal.atom.arguments, bindings_, symbols);
  const bool goes_on = setting_.atoms.find(goal.atom.predicate, as_tuple(key)).all_of([&](Tuple arguments) {
    setting_.effort.spend(1);
    Binder binder(bindings_, symbols);
    const bool matches = binder.unify(goal.atom.arguments, arguments);
    has_match = has_match || matches;
    return !matches || descend(rest, is_only);
  });
  return has_match ? goes_on : fail(goal, rest, is_only);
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

bool Matcher::branch_on_aggregate(const Goal& goal, const OpenGoals& rest, bool is_only) {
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
  OpenGoals with_test = rest;
  with_test.push_back(&goal);
  return std::ranges::all_of(*values, [&](Symbol value) {
    Binder binder(bindings_, setting_.symbols);
    return !binder.unify(assigned->bound, value) || descend(with_test, is_only && values->size() == 1);
  });
}

bool Matcher::branch_on_source(const Goal& goal, const OpenGoals& rest, bool is_only) {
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

bool Matcher::fail(const Goal& goal, const OpenGoals& rest, bool is_only) {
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
