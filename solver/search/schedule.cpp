#include "solver/search/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "solver/support/tune.hpp"

namespace hexane::solver {

void Schedule::on_conflict(std::uint32_t glue) {
  ++conflicts_;
  // Early on, these are plain means, so that they need no starting value.
  const double mean_weight = 1.0 / static_cast<double>(conflicts_);
  fast_glue_ += std::max(mean_weight, 0.03) * (glue - fast_glue_);
  slow_glue_ += std::max(mean_weight, 1e-4) * (glue - slow_glue_);
}

double Schedule::activity_decay() const {
  return is_stable_ ? TUNE(SDECAY, 0.95) : TUNE(FDECAY, 0.92);
}

bool Schedule::take_restart(std::uint64_t propagations) {
  const std::uint64_t conflicts = conflicts_ - last_restart_;
  if (conflicts < TUNE(RMIN, 2)) {
    return false;
  }
  if (!take_mode_switch(propagations)) {
    if (is_stable_ ? conflicts < TUNE(LUBY, 512) * luby_value_
                   : fast_glue_ <= TUNE(MARGIN, 1.1) * slow_glue_) {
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
  if (TUNE(MODE, 0) != 0) {
    is_stable_ = TUNE(MODE, 0) == 1;
    return false;
  }
  if (mode_switches_ == 0 ? conflicts_ < TUNE(MODEINIT, 1000) : propagations < mode_end_) {
    return false;
  }
  if (mode_switches_ == 0) {
    first_mode_effort_ = propagations;
  }
  const std::uint64_t round = ++mode_switches_ / 2 + 1;
  mode_end_ = propagations + first_mode_effort_ * round * round;
  is_stable_ = !is_stable_;
  luby_run_ = luby_value_ = 1;
  return true;
}

bool Schedule::take_reduction() {
  const auto waited = static_cast<double>(conflicts_ - last_reduction_);
  if (waited * waited < TUNE(REDUCE, 500) * TUNE(REDUCE, 500) * static_cast<double>(reductions_ + 1)) {
    return false;
  }
  ++reductions_;
  last_reduction_ = conflicts_;
  return true;
}

bool Schedule::take_rephase() {
  if (conflicts_ - last_rephase_ < TUNE(REPHASE, 1000) * (rephases_ + 1)) {
    return false;
  }
  ++rephases_;
  last_rephase_ = conflicts_;
  return true;
}

}  // namespace hexane::solver
