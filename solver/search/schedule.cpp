#include "solver/search/schedule.hpp"

#include <algorithm>

namespace hexane::solver {

namespace {

// In conflicts.
constexpr std::uint64_t kShortestRun = 2;
constexpr std::uint64_t kStableRunUnit = 100;
constexpr std::uint64_t kFirstModeLength = 1000;
constexpr std::uint64_t kFirstReduction = 500;
constexpr std::uint64_t kFirstRephase = 1000;
constexpr std::uint64_t kLeastExpectation = 100;

/// The weights of the newest glue in its two moving averages, and how far they may part before a restart.
constexpr double kFastWeight = 0.03;
constexpr double kSlowWeight = 1e-4;
constexpr double kRestartMargin = 1.1;

constexpr double kStableDecay = 0.95;
constexpr double kFocusedDecay = 0.92;
/// Most steps end in a refutation, and that of a plan moves quickly from one time to the next.
constexpr double kFocusedDecayInSteps = 0.8;

}  // namespace

// The turns have grown long in the last step, and the best phases of that one are a good start.
Schedule Schedule::for_next_step(bool extends) const {
  Schedule schedule(techniques_, true);
  schedule.is_for_step_ = true;
  // With more patience, the step that has a solution loses what the others gain.
  schedule.end_of_expectation_ = extends && !has_solution_ ? kLeastExpectation + conflicts_ * 3 / 2 : 0;
  return schedule;
}

void Schedule::on_conflict(std::uint32_t glue) {
  ++conflicts_;
  // Early on, these are plain means, so that they need no starting value.
  const double mean_weight = 1.0 / static_cast<double>(conflicts_);
  fast_glue_ += std::max(mean_weight, kFastWeight) * (glue - fast_glue_);
  slow_glue_ += std::max(mean_weight, kSlowWeight) * (glue - slow_glue_);
}

double Schedule::activity_decay() const {
  const double focused = is_for_step_ ? kFocusedDecayInSteps : kFocusedDecay;
  return is_stable_ && !expects_refutation() ? kStableDecay : focused;
}

bool Schedule::take_restart(std::uint64_t propagations) {
  const std::uint64_t run = conflicts_ - last_restart_;
  if (run < techniques_.threshold(kShortestRun, 1) || !techniques_.restarts) {
    return false;
  }
  if (!take_mode_switch(propagations)) {
    if (is_stable_ ? run < techniques_.threshold(kStableRunUnit, 1) * luby_value_
                   : fast_glue_ <= techniques_.threshold(kRestartMargin, 1) * slow_glue_) {
      return false;
    }
    advance_luby();
  }
  last_restart_ = conflicts_;
  return true;
}

// The next of 1, 1, 2, 1, 1, 2, 4, ..., by Knuth's reluctant doubling.
void Schedule::advance_luby() {
  if ((luby_run_ & -luby_run_) == luby_value_) {
    ++luby_run_;
    luby_value_ = 1;
  } else {
    luby_value_ *= 2;
  }
}

// The first mode lasts a number of conflicts, and its propagations are the unit for all later ones.
bool Schedule::take_mode_switch(std::uint64_t propagations) {
  if (!techniques_.stable_mode ||
      (mode_switches_ == 0 ? conflicts_ < techniques_.threshold(kFirstModeLength, 1)
                           : propagations < mode_end_)) {
    return false;
  }
  if (mode_switches_ == 0) {
    first_mode_effort_ = propagations;
  }
  const std::uint64_t round = ++mode_switches_ / 2 + 1;
  mode_end_ = propagations + first_mode_effort_ * round * round;
  is_stable_ = !is_stable_;
  techniques_.note_act(&Techniques::stable_mode);
  luby_run_ = luby_value_ = 1;
  return true;
}

// The interval grows with the square root of the number of reductions.
bool Schedule::take_reduction() {
  constexpr std::uint64_t kNogoodsPerConflict = 8;
  const std::uint64_t waited = std::max(conflicts_ - last_reduction_, given_nogoods_ / kNogoodsPerConflict);
  const std::uint64_t first = techniques_.threshold(kFirstReduction, 1);
  if (waited * waited < first * first * (reductions_ + 1) || !techniques_.deletion) {
    return false;
  }
  ++reductions_;
  last_reduction_ = conflicts_;
  given_nogoods_ = 0;
  return true;
}

bool Schedule::take_rephase() {
  if (conflicts_ - last_rephase_ < techniques_.threshold(kFirstRephase, 1) * (rephases_ + 1) ||
      !techniques_.rephasing) {
    return false;
  }
  ++rephases_;
  last_rephase_ = conflicts_;
  return true;
}

}  // namespace hexane::solver
