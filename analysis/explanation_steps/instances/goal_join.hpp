#pragma once

#include <boost/container/small_vector.hpp>

#include <functional>
#include <map>
#include <tuple>
#include <vector>

#include "analysis/explanation_steps/instances/possible_atoms.hpp"
#include "analysis/explanation_steps/instances/schema.hpp"
#include "grounder/instantiate/plan.hpp"

namespace hexane::analysis::steps {

class Effort;

using GoalList = boost::container::small_vector<const Goal*, 12>;

/// Runs the grounder's join on those goals of a list that it can take, when some slots have values. It takes
/// no aggregate and no external atom, and nothing that needs a value from one of these.
class GoalJoin {
 public:
  /// What a plan depends on.
  struct Key {
    bool operator<(const Key& other) const {
      return std::tie(goals, given, ignores_negation) <
             std::tie(other.goals, other.given, other.ignores_negation);
    }

    GoalList goals;
    grounder::Registers given;
    bool ignores_negation = false;
  };

  GoalJoin(const Key& key, std::size_t slot_count, PossibleAtoms& atoms);

  const GoalList& goals_left() const { return goals_left_; }
  /// During each call of `on_match`, the bindings have the values of one match. Returns false as soon as that
  /// does.
  bool all_matches(Bindings& bindings, Effort& effort, const std::function<bool()>& on_match);

 private:
  grounder::Database& database_;
  grounder::FlatRule rule_{.kind = grounder::HeadKind::kMatch};
  std::vector<grounder::RowRange> ranges_;
  grounder::Plan plan_;
  GoalList goals_left_;
  bool needs_unknown_predicate_ = false;
};

}  // namespace hexane::analysis::steps
