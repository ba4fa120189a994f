#pragma once

#include <cassert>
#include <cstdint>
#include <vector>

#include "solver/integers/view.hpp"

namespace hexane::solver {

/// The bounds of the integer variables, and the trail of their changes. Its size depends on the search, and
/// not on how many values a variable has.
class Bounds {
 public:
  /// A position on the trail.
  using Time = std::uint32_t;
  static constexpr Time kNever = ~0U;
  static constexpr std::uint32_t kByDifference = ~0U;

  struct Change {
    Weight bound = 0;
    View view;
    /// The condition of the constraint that has made it.
    Literal condition;
    /// The number of that constraint, if it is no difference.
    std::uint32_t constraint = kByDifference;
    /// A change that it follows from, such that one more there would give one more here.
    Time parent = kNever;
    /// The number of its ancestors.
    std::uint32_t depth = 0;
    /// The change of the same view before it.
    Time previous = kNever;
  };

  View add_variable(Weight low, Weight high) {
    for (const Weight bound : {low, -high}) {
      lower_.push_back(bound);
      universal_.push_back(bound);
      latest_.push_back(kNever);
    }
    return View::from_index(view_count() - 2);
  }
  std::uint32_t view_count() const { return static_cast<std::uint32_t>(lower_.size()); }

  Weight lower(View view) const { return lower_[view.index()]; }
  Weight upper(View view) const { return -lower(-view); }
  bool is_fixed(View view) const { return lower(view) == upper(view); }
  /// The lower bound before all changes on the trail.
  Weight universal(View view) const { return universal_[view.index()]; }

  Time now() const { return static_cast<Time>(trail_.size()); }
  const Change& operator[](Time time) const { return trail_[time]; }
  Time latest(View view) const { return latest_[view.index()]; }
  Time latest_before(View view, Time time) const {
    Time found = latest(view);
    while (found != kNever && found >= time) {
      found = trail_[found].previous;
    }
    return found;
  }
  Weight lower_before(View view, Time time) const { return bound_at(view, latest_before(view, time)); }
  Weight bound_at(View view, Time change) const {
    return change == kNever ? universal(view) : trail_[change].bound;
  }

  void raise(Change change) {
    assert(change.bound > lower(change.view));
    change.depth = change.parent == kNever ? 0 : trail_[change.parent].depth + 1;
    change.previous = latest(change.view);
    latest_[change.view.index()] = now();
    lower_[change.view.index()] = change.bound;
    trail_.push_back(change);
  }

  void return_to(Time time) {
    for (; now() > time; trail_.pop_back()) {
      const Change& change = trail_.back();
      latest_[change.view.index()] = change.previous;
      lower_[change.view.index()] = bound_at(change.view, change.previous);
    }
  }

  /// The changes so far hold for every input, and need no reasons.
  void make_universal() {
    for (const Change& change : trail_) {
      universal_[change.view.index()] = change.bound;
      latest_[change.view.index()] = kNever;
    }
    trail_.clear();
  }

 private:
  // By view.
  std::vector<Weight> lower_;
  std::vector<Weight> universal_;
  std::vector<Time> latest_;

  std::vector<Change> trail_;
};

}  // namespace hexane::solver
