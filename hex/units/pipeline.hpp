#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "hex/units/stage.hpp"

namespace hexane::hex {

using MakeStage = std::function<std::unique_ptr<Stage>(std::size_t unit)>;

/// Builds the answer sets of a whole program from those of its units, depth first, in constant memory.
///
/// A stage passes on all that later ones read, so it also sees the branches that come before it. A reason
/// travels back stage by stage, and stays as a nogood in the earliest one that sees all its atoms.
class Pipeline {
 public:
  Pipeline(StageContext& context, const MakeStage& make_stage);

  Stage& operator[](std::size_t unit) { return *stages_[unit]; }
  /// It has the answer set.
  Stage& last() { return *stages_.back(); }

  // Each of these returns whether it has found an answer set.
  bool find_first();
  bool find_next() { return complete(stages_.size() - 1, last().find_next()); }
  /// After the unit has got a constraint that excludes the current answer set. That unit starts over, so
  /// others may come again.
  bool find_again_from(std::size_t unit) { return complete(unit, stages_[unit]->start_over()); }

 private:
  /// Goes on from a unit that has, or has not, just found an answer set.
  bool complete(std::size_t unit, bool has_answer_set);

  UnitStatistics& statistics_;
  std::vector<std::unique_ptr<Stage>> stages_;
};

}  // namespace hexane::hex
