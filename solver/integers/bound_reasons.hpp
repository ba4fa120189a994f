#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/integers/bounds.hpp"
#include "solver/integers/constraints.hpp"

namespace hexane::solver {

/// Finds the literals from which bounds follow.
///
/// A bound is no literal, so a reason goes back through the changes until only the conditions of constraints
/// are left. If x >= 10 is known and x >= 7 is needed, the earliest change that gives 7 is enough. The 3 are
/// *slack*, which often makes the reason shorter.
class BoundReasons {
 public:
  using Time = Bounds::Time;

  BoundReasons(const Bounds& bounds, const std::vector<IntegerConstraint>& constraints)
      : bounds_(bounds), constraints_(constraints) {}

  /// Starts a reason. It has `condition`, unless that is `kTrue`.
  void begin(Literal condition = kTrue);
  /// Adds why `view >= least`. Returns how much more would follow from the same literals.
  Weight add_bound(View view, Weight least);
  /// Adds why the views had lower bounds, before `time`, with a sum of at least `least`.
  void add_pair(View first, View second, WideWeight least, Time time);
  /// The same for the terms of a sum, apart from that of `skipped`.
  void add_sum(const std::vector<WeightedView>& terms, View skipped, WideWeight least, Time time);
  /// If a change has an ancestor of its own view, that bound would rise for ever. Then it adds the conditions
  /// of this cycle, which cannot all hold, and returns true.
  bool add_cycle(Time change);

  std::vector<Literal>& finish();
  /// The changes that the reason has used.
  const std::vector<Time>& changes() const { return used_; }

 private:
  struct Need {
    View view;
    Weight least = 0;
  };

  /// Returns false if the reason has it already. A change that is needed twice is explained without slack.
  bool take(Time change, Weight& slack);
  void need_causes(Time time, Weight slack);
  void need_range(View view, Time time);

  const Bounds& bounds_;
  const std::vector<IntegerConstraint>& constraints_;
  std::vector<Literal> literals_;
  std::vector<Need> needs_;
  std::vector<Time> used_;
  /// By change: the slack with which it is explained, or -1.
  std::vector<Weight> slacks_;
  /// By view: the last walk that has met it, and where.
  std::vector<std::pair<std::uint64_t, Time>> visits_;
  std::uint64_t walks_ = 0;
};

}  // namespace hexane::solver
