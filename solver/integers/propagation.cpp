// Tightening the bounds of integers, and the reasons for what follows from that.

#include <algorithm>
#include <array>
#include <bit>

#include "solver/integers/integers.hpp"
#include "solver/solver.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::solver {

void Integers::Queue::push(std::uint32_t item) {
  if (is_waiting_[item] == 0) {
    is_waiting_[item] = 1;
    items_.push_back(item);
  }
}

std::uint32_t Integers::Queue::pop() {
  const std::uint32_t item = items_[next_++];
  is_waiting_[item] = 0;
  if (is_empty()) {
    items_.clear();
    next_ = end_of_round_ = 0;
  }
  return item;
}

void Integers::Queue::sort_round(const std::function<Weight(std::uint32_t)>& key) {
  if (next_ >= end_of_round_) {
    end_of_round_ = items_.size();
    std::ranges::sort(std::span(items_).subspan(next_), {}, key);
  }
}

void Integers::Queue::clear() {
  while (!is_empty()) {
    pop();
  }
}

void Integers::propagate(Solver& /*solver*/) {
  while (marks_.size() < assignment_.current_level()) {
    marks_.push_back({bounds_.now(), seen_, refutations_.size()});
  }
  if (!tighten()) {
    changed_views_.clear();
    woken_constraints_.clear();
  } else if (marks_.empty()) {
    bounds_.make_universal();
  }
}

void Integers::backtrack(const Assignment& assignment) {
  if (marks_.size() > assignment.current_level()) {
    const Mark mark = marks_[assignment.current_level()];
    marks_.resize(assignment.current_level());
    bounds_.return_to(mark.time);
    seen_ = mark.literals;
    refutations_.resize(mark.refutations);
    first_open_ = 0;
    undispatched_.reset();
  }
}

bool Integers::tighten() {
  if (!due_.empty() && !std::ranges::all_of(std::exchange(due_, {}), [&](const auto& one) {
        return switch_on(one.first, one.second);
      })) {
    return false;
  }
  // Sums can push bounds up by one at a time for very long. `check` does not rely on them, so they may stop.
  constexpr std::size_t kFewestTurns = 50'000;
  std::size_t turns = solver_.options().techniques.threshold(kFewestTurns + 16 * constraints_.size(), 2);
  bool is_consistent = true;
  while (is_consistent) {
    if (seen_ < assignment_.size()) {
      const Literal literal = assignment_.trail()[seen_++];
      for (std::uint32_t next = literal.index() < first_trigger_.size() ? first_trigger_[literal.index()]
                                                                        : kNone;
           next != kNone && is_consistent; next = triggers_[next].next) {
        is_consistent = switch_on(triggers_[next], literal);
      }
    } else if (!changed_views_.is_empty()) {
      // A difference mostly leads from a lower value to a higher one, so in this order few are followed
      // twice.
      if (constexpr std::size_t kWorthSorting = 64; changed_views_.size() > kWorthSorting) {
        changed_views_.sort_round([&](std::uint32_t view) { return bounds_.lower(View::from_index(view)); });
      }
      is_consistent = follow(View::from_index(changed_views_.pop()));
    } else if (!woken_constraints_.is_empty() && turns-- > 0) {
      const std::uint32_t number = woken_constraints_.pop();
      constexpr std::array kByKind{&Integers::propagate_linear, &Integers::propagate_product,
                                   &Integers::propagate_distinct};
      is_consistent = (this->*kByKind[static_cast<std::size_t>(constraints_[number].kind)])(number);
    } else {
      woken_constraints_.clear();
      return true;
    }
  }
  return false;
}

bool Integers::switch_on(const Trigger& trigger, Literal condition) {
  const auto [weight, from, to, constraint, next] = trigger;
  if (constraint != kNone) {
    woken_constraints_.push(constraint);
    return true;
  }
  const auto relax = [&, length = weight](View start, View end) {
    return raise(
        {bounds_.lower(start) + length, end, condition, Bounds::kByDifference, bounds_.latest(start)});
  };
  return relax(from, to) && (from == View() || relax(-to, -from));
}

inline bool Integers::raise(const Bounds::Change& change) {
  const Weight before = bounds_.lower(change.view);
  if (change.bound <= before) {
    return true;
  }
  bounds_.raise(change);
  // A cycle would go round until the bounds cross, which takes as long as the variables have values.
  constexpr std::uint32_t kShallow = 16;
  const Time time = bounds_.now() - 1;
  const bool is_crossing = change.bound > bounds_.upper(change.view);
  if (const std::uint32_t depth = bounds_[time].depth;
      is_crossing || (depth >= kShallow && std::has_single_bit(depth))) {
    throw_if_stopped(solver_.options().stop);
    reasons_.begin();
    if (reasons_.add_cycle(time)) {
      return fail();
    }
    if (is_crossing) {
      reasons_.add_pair(change.view, -change.view, 1, bounds_.now());
      return fail();
    }
  }
  changed_views_.push(change.view.index());
  const std::vector<Threshold>& sorted = thresholds_[change.view.index()];
  for (auto passed = std::ranges::upper_bound(sorted, before, {}, &Threshold::least);
       passed != sorted.end() && passed->least <= change.bound; ++passed) {
    refute(passed->literal, {passed->least, change.view, View()});
  }
  return true;
}

bool Integers::follow(View view) {
  const Weight bound = bounds_.lower(view);
  const Time latest = bounds_.latest(view);
  for (const auto& [weight, to, condition] : differences_[view.index()]) {
    if (bound + weight <= bounds_.lower(to)) {
      continue;
    }
    if (assignment_.is_true(condition)) {
      if (!raise({bound + weight, to, condition, Bounds::kByDifference, latest})) {
        return false;
      }
    } else if (bound + weight > bounds_.upper(to)) {
      refute(condition, {1 - weight, view, -to});
    }
  }
  std::ranges::for_each(readers_[view.index()],
                        [&](std::uint32_t reader) { woken_constraints_.push(reader); });
  return true;
}

bool Integers::propagate_linear(std::uint32_t number) {
  const auto& [kind, condition, terms, limit] = constraints_[number];
  if (assignment_.is_false(condition)) {
    return true;
  }
  WideWeight room = limit;
  // `kNever` wraps round to the earliest time.
  const auto age = [&](const WeightedView& term) -> Time { return bounds_.latest(term.view) + 1; };
  std::array<WeightedView, 2> newest{{{View(), 0}, {View(), 0}}};
  for (const WeightedView& term : terms) {
    room -= WideWeight{term.weight} * bounds_.lower(term.view);
    if (age(term) > age(newest[1])) {
      newest = age(term) > age(newest[0]) ? std::array{term, newest[0]} : std::array{newest[0], term};
    }
  }
  if (!assignment_.is_true(condition)) {
    if (room < 0) {
      refute(condition, {.constraint = number});
    }
    return true;
  }
  if (room < 0) {
    reasons_.begin(condition);
    reasons_.add_sum(terms, View(), limit + 1, bounds_.now());
    return fail(number);
  }
  for (const auto& [view, weight] : terms) {
    if (WideWeight{weight} * (bounds_.upper(view) - bounds_.lower(view)) > room) {
      const WeightedView& parent = newest[newest[0].view == view ? 1 : 0];
      if (!raise({-static_cast<Weight>(bounds_.lower(view) + room / weight), -view, condition, number,
                  parent.weight == weight ? bounds_.latest(parent.view) : Bounds::kNever})) {
        return false;
      }
    }
  }
  return true;
}

bool Integers::propagate_product(std::uint32_t number) {
  // The least and the greatest result are at the ends of the two ranges.
  const auto confine = [&](View result, View left, View right, const auto& round_up) {
    for (const WideWeight sign : {1, -1}) {
      WideWeight least = kLargestValue + 1;
      for (const Weight first : {bounds_.lower(left), bounds_.upper(left)}) {
        for (const Weight second : {bounds_.lower(right), bounds_.upper(right)}) {
          least = std::min(least, round_up(sign * first, second));
        }
      }
      if (!raise({narrowed(least), sign > 0 ? result : -result, kTrue, number})) {
        return false;
      }
    }
    return true;
  };
  const auto times = [](WideWeight first, WideWeight second) { return first * second; };
  const auto over = [](WideWeight first, WideWeight second) {
    return second > 0 ? -divide_down(-first, second) : -divide_down(first, -second);
  };
  const auto may_be_zero = [&](View view) { return bounds_.lower(view) <= 0 && bounds_.upper(view) >= 0; };
  const std::vector<WeightedView>& terms = constraints_[number].terms;
  const auto [product, left, right] = std::array{terms[0].view, terms[1].view, terms[2].view};
  return confine(product, left, right, times) &&
         (may_be_zero(right) || confine(left, product, right, over)) &&
         (may_be_zero(left) || confine(right, product, left, over));
}

bool Integers::propagate_distinct(std::uint32_t number) {
  const auto& [kind, condition, terms, limit] = constraints_[number];
  if (!assignment_.is_true(condition)) {
    return true;
  }
  std::vector<std::pair<Weight, const WeightedView*>> taken;
  for (const WeightedView& term : terms) {
    if (bounds_.is_fixed(term.view)) {
      taken.emplace_back(bounds_.lower(term.view) + term.weight, &term);
    }
  }
  std::ranges::sort(taken);
  for (const WeightedView& term : terms) {
    const auto is_taken = [&](Weight value) {
      const auto found = std::ranges::lower_bound(
          taken, std::pair<Weight, const WeightedView*>(value + term.weight, nullptr));
      return found != taken.end() && found->first == value + term.weight && found->second != &term;
    };
    for (const View end : {term.view, -term.view}) {
      while (is_taken(end == term.view ? bounds_.lower(end) : -bounds_.lower(end))) {
        if (!raise({bounds_.lower(end) + 1, end, condition, number})) {
          return false;
        }
      }
    }
  }
  return true;
}

void Integers::refute(Literal condition, Refutation refutation) {
  if (!assignment_.is_assigned(condition)) {
    refutation.time = bounds_.now();
    solver_.imply(~condition, *this, static_cast<std::uint32_t>(refutations_.size()));
    refutations_.push_back(refutation);
    // At the universal level, the changes may be forgotten before anyone asks.
    if (marks_.empty()) {
      refutations_.back() = {};
    }
  }
}

std::vector<Literal> Integers::explain(Literal implied, std::uint32_t tag, const Assignment& /*assignment*/) {
  const auto [least, first, second, constraint, time] = refutations_[tag];
  reasons_.begin();
  if (constraint == kNone) {
    reasons_.add_pair(first, second, least, time);
  } else {
    reasons_.add_sum(constraints_[constraint].terms, View(), constraints_[constraint].limit + 1, time);
  }
  std::vector<Literal> causes = reasons_.finish();
  if (solver_.options().observer != nullptr) {
    std::vector<Literal> nogood = causes;
    nogood.push_back(~implied);
    tell_observer(nogood, names_in_reason(constraint == kNone ? difference_names_[{~implied, -first}]
                                                              : constraint_names_[constraint]));
  }
  return causes;
}

bool Integers::fail(std::uint32_t constraint) {
  const std::vector<Literal>& nogood = reasons_.finish();
  if (solver_.options().observer != nullptr) {
    tell_observer(nogood, names_in_reason(constraint == kNone ? kNone : constraint_names_[constraint]));
  }
  solver_.fail(nogood);
  return false;
}

std::vector<Integers::Name> Integers::names_in_reason(Name last) {
  std::vector<Name> names;
  for (const Time time : reasons_.changes()) {
    const Bounds::Change& change = bounds_[time];
    names.push_back(change.constraint == Bounds::kByDifference
                        ? difference_names_[{change.condition, change.view}]
                        : constraint_names_[change.constraint]);
  }
  names.insert(names.end(), last == kNone ? 0 : 1, last);
  return names;
}

}  // namespace hexane::solver
