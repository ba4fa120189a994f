#include "solver/integers/bound_reasons.hpp"

#include <algorithm>

namespace hexane::solver {

void BoundReasons::begin(Literal condition) {
  std::ranges::for_each(used_, [&](Time change) { slacks_[change] = -1; });
  used_.clear();
  slacks_.resize(std::max<std::size_t>(slacks_.size(), bounds_.now()), -1);
  literals_.assign(condition == kTrue ? 0 : 1, condition);
}

std::vector<Literal>& BoundReasons::finish() {
  while (!needs_.empty()) {
    const Need need = needs_.back();
    needs_.pop_back();
    add_bound(need.view, need.least);
  }
  return literals_;
}

bool BoundReasons::take(Time change, Weight& slack) {
  Weight& known = slacks_[change];
  if (known >= 0 && known <= slack) {
    return false;
  }
  if (known >= 0) {
    slack = 0;
  } else {
    used_.push_back(change);
    if (bounds_[change].condition != kTrue) {
      literals_.push_back(bounds_[change].condition);
    }
  }
  known = slack;
  return true;
}

Weight BoundReasons::add_bound(View view, Weight least) {
  assert(bounds_.lower(view) >= least);
  for (Time time = bounds_.latest(view); bounds_.universal(view) < least;) {
    while (bounds_.bound_at(view, bounds_[time].previous) >= least) {
      time = bounds_[time].previous;
    }
    const Bounds::Change& change = bounds_[time];
    Weight slack = change.bound - least;
    const Weight offered = slack;
    if (!take(time, slack)) {
      return 0;
    }
    if (change.constraint != Bounds::kByDifference) {
      need_causes(time, slack);
      return 0;
    }
    if (change.parent == Bounds::kNever) {
      return offered;
    }
    time = change.parent;
    view = bounds_[time].view;
    least = bounds_[time].bound - slack;
  }
  return bounds_.universal(view) - least;
}

void BoundReasons::add_pair(View first, View second, WideWeight least, Time time) {
  const Weight of_second = bounds_.lower_before(second, time);
  const Weight spare = add_bound(first, narrowed(least - of_second));
  add_bound(second, narrowed(WideWeight{of_second} - spare));
}

void BoundReasons::add_sum(const std::vector<WeightedView>& terms, View skipped, WideWeight least,
                           Time time) {
  const std::size_t first = needs_.size();
  WideWeight slack = -least;
  for (const auto& [view, weight] : terms) {
    const Weight bound = view == skipped ? 0 : bounds_.lower_before(view, time);
    slack += WideWeight{weight} * bound;
    needs_.push_back({view, view == skipped ? bounds_.universal(view) : bound});
  }
  assert(slack >= 0);
  // First the terms that can go altogether, and then those that can be weakened.
  for (const bool drops : {true, false}) {
    for (std::size_t position = 0; position < terms.size() && slack > 0; ++position) {
      Need& need = needs_[first + position];
      const WideWeight gain = WideWeight{need.least} - bounds_.universal(need.view);
      const WideWeight spared = std::min(gain, slack / terms[position].weight);
      if (!drops || spared == gain) {
        need.least -= static_cast<Weight>(spared);
        slack -= spared * terms[position].weight;
      }
    }
  }
}

void BoundReasons::need_range(View view, Time time) {
  needs_.push_back({view, bounds_.lower_before(view, time)});
  needs_.push_back({-view, bounds_.lower_before(-view, time)});
}

void BoundReasons::need_causes(Time time, Weight slack) {
  const Bounds::Change& change = bounds_[time];
  const auto& [kind, condition, terms, limit] = constraints_[change.constraint];
  if (kind == IntegerConstraint::Kind::kLinear) {
    // With its term just above the bound, the sum would be too large.
    const Weight weight = std::ranges::find(terms, -change.view, &WeightedView::view)->weight;
    add_sum(terms, -change.view, limit + 1 - WideWeight{weight} * (1 - (change.bound - slack)), time);
    return;
  }
  if (kind == IntegerConstraint::Kind::kProduct) {
    bool has_skipped = false;
    for (const WeightedView& term : terms) {
      if (term.view.variable() != change.view.variable() || std::exchange(has_skipped, true)) {
        need_range(term.view, time);
      }
    }
    return;
  }
  // It has stepped over a value that another term has.
  needs_.push_back({change.view, change.bound - 1});
  for (const WeightedView& own : terms) {
    const Weight value = (own.view == change.view ? change.bound - 1 : 1 - change.bound) + own.weight;
    const auto has_it = [&](const WeightedView& other) {
      return &other != &own && bounds_.lower_before(other.view, time) == value - other.weight &&
             bounds_.lower_before(-other.view, time) == other.weight - value;
    };
    if (const auto other =
            own.view.variable() == change.view.variable() ? std::ranges::find_if(terms, has_it) : terms.end();
        other != terms.end()) {
      need_range(other->view, time);
      return;
    }
  }
  assert(false && "some term has the value");
}

bool BoundReasons::add_cycle(Time change) {
  visits_.resize(bounds_.view_count());
  ++walks_;
  Time end = change;
  for (; end != Bounds::kNever && visits_[bounds_[end].view.index()].first != walks_;
       end = bounds_[end].parent) {
    visits_[bounds_[end].view.index()] = {walks_, end};
  }
  if (end == Bounds::kNever) {
    return false;
  }
  for (Time time = visits_[bounds_[end].view.index()].second; time != end; time = bounds_[time].parent) {
    const Bounds::Change& link = bounds_[time];
    literals_.push_back(link.condition);
    used_.push_back(time);
    if (link.constraint == Bounds::kByDifference) {
      continue;
    }
    // With its other terms at their bounds, a sum is a difference too.
    for (const auto& [view, weight] : constraints_[link.constraint].terms) {
      if (view != -link.view && view != bounds_[link.parent].view) {
        needs_.push_back({view, bounds_.lower_before(view, time)});
      }
    }
  }
  return true;
}

}  // namespace hexane::solver
