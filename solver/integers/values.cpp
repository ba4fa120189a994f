// Finding values for the integers, once every literal has one.

#include <algorithm>

#include "solver/integers/integers.hpp"
#include "solver/solver.hpp"

namespace hexane::solver {

Weight Integers::value(View view) const {
  return prefers_high_[view.variable()] == view.is_negative() ? bounds_.lower(view) : bounds_.upper(view);
}

void Integers::dispatch(std::uint64_t conflicts) {
  end_of_dispatching_ = solver_.statistics().conflicts + conflicts;
}

Literal Integers::suggest_decision(const Assignment& assignment) {
  if (solver_.statistics().conflicts >= end_of_dispatching_) {
    return kTrue;
  }
  if (!undispatched_) {
    undispatched_.emplace(1);
    for (std::uint32_t index = 2; index < bounds_.view_count(); index += 2) {
      undispatched_->insert(undispatched_->end() - 1, differences_[index + 1].empty() ? 0 : 1,
                            View::from_index(index));
    }
  }
  // Of those that can be equally low, the most urgent has the lowest upper bound.
  for (std::vector<View>& open = *undispatched_; !open.empty();) {
    for (const Difference& push : differences_[(-open.back()).index()]) {
      if (!assignment.is_assigned(push.condition)) {
        return ~push.condition;
      }
    }
    open.pop_back();
    if (open.empty()) {
      break;
    }
    const auto next = std::ranges::min_element(
        open, {}, [&](View view) { return std::pair(bounds_.lower(view), bounds_.upper(view)); });
    std::iter_swap(next, open.end() - 1);
  }
  return kTrue;
}

void Integers::check(Solver& solver) {
  View open = lists_all_values_ ? find_open_variable() : View();
  open = open == View() ? find_open_culprit() : open;
  if (open == View()) {
    return;
  }
  // The preferred value mostly works. Where it has failed often, halving the range ends sooner.
  constexpr std::uint32_t kTriesAtTheEnd = 8;
  const View low = prefers_high_[open.variable()] ? -open : open;
  const bool halves =
      ++decisions_[open.variable()] > solver.options().techniques.threshold(kTriesAtTheEnd, 1);
  const Weight last = bounds_.lower(low) + (halves ? (bounds_.upper(low) - bounds_.lower(low)) / 2 : 0);
  solver.prefer(~add_bound_literal(low, last + 1));
}

// Of the next few, that with the fewest values.
View Integers::find_open_variable() {
  constexpr int kFew = 200;
  const auto size_of = [&](View view) { return bounds_.upper(view) - bounds_.lower(view); };
  View best;
  int seen = 0;
  for (std::uint32_t index = first_open_; index < bounds_.view_count() && seen < kFew; index += 2) {
    if (const View view = View::from_index(index); !bounds_.is_fixed(view)) {
      best = seen++ == 0 || size_of(view) < size_of(best) ? view : best;
    } else if (seen == 0) {
      first_open_ = index + 2;
    }
  }
  return best;
}

View Integers::find_open_culprit() {
  const bool meets_differences = !has_sum_of_two_ && std::ranges::count(prefers_high_, true) == 0;
  if (constraints_.empty() && meets_differences) {
    return {};
  }
  std::vector<Weight> values;
  for (std::uint32_t index = 0; index < bounds_.view_count(); ++index) {
    values.push_back(value(View::from_index(index)));
  }
  for (std::uint32_t number = 0; number < constraints_.size(); ++number) {
    const IntegerConstraint& constraint = constraints_[number];
    if (!assignment_.is_true(constraint.condition) || constraint.holds(values)) {
      continue;
    }
    // A fixed view wraps round to the greatest size.
    const View smallest =
        std::ranges::min(constraint.terms, {}, [&](const WeightedView& term) {
          return static_cast<std::uint64_t>(bounds_.upper(term.view) - bounds_.lower(term.view) - 1);
        }).view;
    if (!bounds_.is_fixed(smallest)) {
      return smallest.positive();
    }
    // Propagation has stopped short of this conflict.
    woken_constraints_.push(number);
    propagate(solver_);
    return {};
  }
  for (std::uint32_t from = 0; from < bounds_.view_count() && !meets_differences; ++from) {
    for (const auto& [weight, to, condition] : differences_[from]) {
      if (assignment_.is_true(condition) && values[from] + weight > values[to.index()]) {
        return (bounds_.is_fixed(to) ? View::from_index(from) : to).positive();
      }
    }
  }
  return {};
}

// The upper bounds are a solution of the differences. So lower bounds that stay below them can be raised
// until they are one too.
std::vector<Weight> Integers::least_values(std::span<const View> kept) const {
  std::vector<Weight> lower;
  Queue raised;
  for (std::uint32_t index = 0; index < bounds_.view_count(); ++index) {
    lower.push_back(bounds_.lower(View::from_index(index)));
    raised.grow();
  }
  const auto lift = [&](View view, Weight least) {
    if (least > lower[view.index()]) {
      lower[view.index()] = least;
      raised.push(view.index());
    }
  };
  const auto follow_all = [&] {
    while (!raised.is_empty()) {
      const std::uint32_t from = raised.pop();
      for (const auto& [weight, to, condition] : differences_[from]) {
        lift(to, assignment_.is_true(condition) ? lower[from] + weight : -kLargestValue);
      }
    }
  };
  for (std::uint32_t index = 0; index < bounds_.view_count(); ++index) {
    if (const View view = View::from_index(index);
        !readers_[index].empty() || !readers_[(-view).index()].empty() ||
        std::ranges::count(kept, view.positive(), &View::positive) > 0) {
      lift(view, value(view));
    }
  }
  follow_all();
  for (std::uint32_t index = 0; index < bounds_.view_count(); index += 2) {
    lift(View::from_index(index), std::min<Weight>(0, -lower[index + 1]));
  }
  follow_all();
  for (std::uint32_t index = 0; index < bounds_.view_count(); index += 2) {
    lower[index + 1] = -lower[index];
  }
  return lower;
}

}  // namespace hexane::solver
