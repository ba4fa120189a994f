#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "solver/techniques.hpp"

namespace hexane::solver {

/// When the search restarts, changes its mode, resets its phases and deletes nogoods.
///
/// The focused mode restarts as soon as learned nogoods get worse, which suits refutations. The stable
/// mode restarts rarely, which suits solutions.
class Schedule {
 public:
  Schedule(const Techniques& techniques, bool starts_stable)
      : techniques_(techniques), is_stable_(starts_stable && techniques.stable_mode) {}

  /// For a problem that resembles the one that this schedule was for. One that `extends` a refuted problem,
  /// as a longer plan does, is expected to be refuted too, until it has taken somewhat longer than that one.
  Schedule for_next_step(bool extends) const;

  void on_conflict(std::uint32_t glue);

  /// A nogood has come from a propagator. These need deleting too, even if there is never a conflict.
  void on_given_nogood() { ++given_nogoods_; }

  void on_solution() { has_solution_ = true; }

  /// Then the search follows its latest conflicts, and does not aim at a solution.
  bool expects_refutation() const { return conflicts_ < end_of_expectation_; }
  double activity_decay() const;

  // Each of these says whether its action is due and, if so, plans the next.
  bool take_restart(std::uint64_t propagations);
  bool take_reduction();
  bool take_rephase();
  /// Inprocessing looks for better constraints. Each round looks back as far as all before it.
  bool is_inprocessing_due() const { return conflicts_ >= next_inprocessing_; }
  /// Returns the conflicts since the last one.
  std::uint64_t take_inprocessing() {
    next_inprocessing_ = std::max<std::uint64_t>(2 * conflicts_, 1);
    return conflicts_ - std::exchange(last_inprocessing_, conflicts_);
  }

 private:
  bool take_mode_switch(std::uint64_t propagations);
  void advance_luby();

  Techniques techniques_;
  std::uint64_t conflicts_ = 0;
  std::uint64_t last_restart_ = 0;
  double fast_glue_ = 0;
  double slow_glue_ = 0;
  std::uint64_t luby_run_ = 1;
  std::uint64_t luby_value_ = 1;

  bool is_stable_ = false;
  bool is_for_step_ = false;
  bool has_solution_ = false;
  std::uint64_t end_of_expectation_ = 0;
  std::uint64_t mode_switches_ = 0;
  std::uint64_t first_mode_effort_ = 0;
  std::uint64_t mode_end_ = 0;

  std::uint64_t reductions_ = 0;
  std::uint64_t last_reduction_ = 0;
  std::uint64_t given_nogoods_ = 0;  // since the last reduction
  std::uint64_t rephases_ = 0;
  std::uint64_t last_rephase_ = 0;
  std::uint64_t last_inprocessing_ = 0;
  std::uint64_t next_inprocessing_ = techniques_.threshold<std::uint64_t>(1000, 0);
};

}  // namespace hexane::solver
