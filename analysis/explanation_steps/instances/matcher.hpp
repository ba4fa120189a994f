#pragma once

#include <functional>
#include <span>
#include <vector>

#include "analysis/explanation_steps/instances/expressions.hpp"
#include "analysis/explanation_steps/instances/setting.hpp"
#include "analysis/explanation_steps/instances/tally.hpp"

namespace hexane::analysis::steps {

/// Finds the values of variables for which goals can hold: each positive atom is possible, and each
/// comparison is true. The grounder's join does the matching. If failures are wanted, it gets one goal at a
/// time, in the order that leads to the nearest miss. It spends effort, and gives up on goals that it cannot
/// bind.
class Matcher {
 public:
  /// What else rules out a match.
  enum class Strictness : std::uint8_t {
    kLenient,
    kNegation,  ///< `not a`, where `a` is certain
    kFull,      ///< that, and an aggregate or a source that is false whatever is guessed
  };
  /// Returns whether to go on.
  using OnMatch = std::function<bool()>;
  /// Gets the goals that fail for the values so far, and how many others are not matched yet. `is_only` says
  /// that no other values were possible up to here.
  using OnFailure = std::function<void(std::span<const Goal* const> failed, std::size_t open, bool is_only)>;

  Matcher(Setting& setting, Bindings& bindings, Strictness strictness, OnMatch on_match,
          OnFailure on_failure = {})
      : setting_(setting),
        bindings_(bindings),
        strictness_(strictness),
        on_match_(std::move(on_match)),
        on_failure_(std::move(on_failure)) {}

  /// Leaves the bindings as they were.
  void match(std::span<const Goal> goals);

 private:
  GoalJoin& join_of(GoalList goals);
  bool descend(GoalList open, bool is_only);
  bool descend_by_goal(GoalList open, bool is_only);
  bool branch_on_compound(GoalList open, bool is_only);
  Truth settle(const Goal& goal, Binder& binder);
  std::optional<std::uint64_t> count_candidates(const Goal& goal);
  bool branch(const Goal& goal, const GoalList& rest, bool is_only);
  bool is_ready(const Goal& goal, bool may_bind) const;
  bool branch_on_aggregate(const Goal& goal, const GoalList& rest, bool is_only);
  bool branch_on_source(const Goal& goal, const GoalList& rest, bool is_only);
  bool fail(const Goal& goal, const GoalList& rest, bool is_only);

  Setting& setting_;
  Bindings& bindings_;
  Strictness strictness_;
  OnMatch on_match_;
  OnFailure on_failure_;
};

/// An aggregate's tuples, each with whether it counts as far as the grounder knows.
struct PossibleTuples {
  Tally tally;
  std::vector<Truth> counts;
};

/// Calls `visit` for each instance of each element, with the number of its tuple. Returns their weights.
Tally for_each_element(const Aggregate& aggregate, Setting& setting, Bindings& bindings,
                       Matcher::Strictness strictness,
                       const std::function<void(const Aggregate::Element&, std::size_t tuple)>& visit);

PossibleTuples possible_tuples(const Aggregate& aggregate, Setting& setting, Bindings& bindings);

}  // namespace hexane::analysis::steps
