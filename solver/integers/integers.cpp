// Adding integer variables and constraints.

#include "solver/integers/integers.hpp"

#include <algorithm>
#include <numeric>

#include "solver/solver.hpp"

namespace hexane::solver {

Integers::Integers(Solver& solver) : solver_(solver), assignment_(solver.assignment()) {
  add_variable(0, 0);
}

View Integers::add_variable(Weight low, Weight high) {
  assert(-kLargestValue <= low && low <= high && high <= kLargestValue);
  const View view = bounds_.add_variable(low, high);
  differences_.resize(bounds_.view_count());
  thresholds_.resize(bounds_.view_count());
  readers_.resize(bounds_.view_count());
  changed_views_.grow();
  changed_views_.grow();
  prefers_high_.push_back(false);
  decisions_.push_back(0);
  return view;
}

void Integers::add_linear(Literal condition, std::vector<WeightedView> terms, WideWeight limit) {
  if (solver_.graph().assignment().is_false(condition)) {
    return;
  }
  condition = assignment_.is_true(condition) ? kTrue : condition;
  terms = merged(std::move(terms));
  Weight divisor = 0;
  std::ranges::for_each(terms, [&](const WeightedView& term) { divisor = std::gcd(divisor, term.weight); });
  std::ranges::for_each(terms, [&](WeightedView& term) { term.weight /= divisor; });
  limit = divide_down(limit, std::max<Weight>(divisor, 1));

  if (terms.empty()) {
    if (limit < 0) {
      tell_observer({&condition, 1}, {name_});
      solver_.add_nogood({condition});
    }
  } else if (terms.size() == 1) {
    add_threshold(condition, -terms[0].view, narrowed(-limit));
  } else if (terms.size() == 2 && terms[0].weight == terms[1].weight && narrowed(limit) == limit) {
    add_difference(condition, terms[0].view, -terms[1].view, narrowed(-limit));
  } else {
    add_constraint({IntegerConstraint::Kind::kLinear, condition, std::move(terms), limit});
  }
}

void Integers::add_product(View product, View left, View right) {
  solver_.graph();
  add_constraint({IntegerConstraint::Kind::kProduct, kTrue, {{product}, {left}, {right}}});
}

void Integers::add_distinct(Literal condition, std::vector<WeightedView> terms) {
  if (!solver_.graph().assignment().is_false(condition)) {
    add_constraint({IntegerConstraint::Kind::kDistinct, condition, std::move(terms)});
  }
}

Literal Integers::literal_for(View view, Weight least) {
  solver_.graph();
  if (least <= bounds_.lower(view) || least > bounds_.upper(view)) {
    return kTrue.with_sign(least <= bounds_.lower(view));
  }
  if (view.is_negative()) {
    return ~literal_for(-view, 1 - least);
  }
  const auto [entry, is_new] = bound_literals_.try_emplace({view, least});
  return is_new ? entry->second = add_bound_literal(view, least) : entry->second;
}

Literal Integers::add_bound_literal(View view, Weight least) {
  const Literal literal = solver_.add_variable();
  add_threshold(literal, view, least);
  add_threshold(~literal, -view, 1 - least);
  return literal;
}

void Integers::add_difference(Literal condition, View from, View to, Weight weight) {
  differences_[from.index()].push_back({weight, to, condition});
  differences_[(-to).index()].push_back({weight, -from, condition});
  add_trigger(condition, {weight, from, to});
  changed_views_.push(from.index());
  has_sum_of_two_ = has_sum_of_two_ || from.is_negative() != to.is_negative();
  note_name(condition, to);
  note_name(condition, -from);
}

void Integers::add_threshold(Literal condition, View view, Weight least) {
  note_name(condition, view);
  // The caller can then see the range. An observer must see how it comes about.
  if (condition == kTrue && solver_.options().observer == nullptr) {
    if (least > bounds_.upper(view)) {
      solver_.add_nogood({kTrue});
    } else if (least > bounds_.lower(view)) {
      bounds_.raise({least, view});
      bounds_.make_universal();
      changed_views_.push(view.index());
    }
    return;
  }
  std::vector<Threshold>& sorted = thresholds_[(-view).index()];
  sorted.insert(std::ranges::upper_bound(sorted, 1 - least, {}, &Threshold::least), {1 - least, condition});
  add_trigger(condition, {least, View(), view});
  if (least > bounds_.upper(view) && solver_.options().observer == nullptr) {
    solver_.add_nogood({condition});
  }
}

void Integers::add_constraint(IntegerConstraint constraint) {
  const auto number = static_cast<std::uint32_t>(constraints_.size());
  for (const WeightedView& term : constraint.terms) {
    readers_[term.view.index()].push_back(number);
    if (constraint.kind != IntegerConstraint::Kind::kLinear) {
      readers_[(-term.view).index()].push_back(number);
    }
  }
  add_trigger(constraint.condition, {.constraint = number});
  constraints_.push_back(std::move(constraint));
  constraint_names_.push_back(name_);
  woken_constraints_.grow();
  woken_constraints_.push(number);
}

void Integers::add_trigger(Literal condition, Trigger trigger) {
  if (assignment_.is_true(condition)) {
    due_.emplace_back(trigger, condition);
    return;
  }
  first_trigger_.resize(std::max<std::size_t>(first_trigger_.size(), condition.index() + 1), kNone);
  trigger.next =
      std::exchange(first_trigger_[condition.index()], static_cast<std::uint32_t>(triggers_.size()));
  triggers_.push_back(trigger);
}

void Integers::note_name(Literal condition, View changed) {
  if (solver_.options().observer != nullptr) {
    difference_names_.emplace(std::pair(condition, changed), name_);
  }
}

void Integers::tell_observer(Literals nogood, std::vector<Name> names) const {
  if (Observer* const observer = solver_.options().observer; observer != nullptr) {
    observer->on_clash(names, nogood);
  }
}

}  // namespace hexane::solver
