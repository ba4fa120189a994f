#pragma once

#include <cstdint>
#include <optional>
#include "analysis/environment.hpp"
#include "hex/answer_sets.hpp"
#include "hex/units/stage.hpp"

namespace hexane::analysis {

/// How to evaluate a program in which a source invents values from guesses. All give the same answer sets.
enum class Strategy : std::uint8_t {
  kAuto,        ///< one unit where few calls bound the values, and otherwise trans-unit
  kMonolithic,  ///< one unit
  kSplit,       ///< a later unit is grounded and solved once per answer set of the earlier ones
  kTransUnit,   ///< it keeps its solver, and the reasons for its failures become nogoods of the earlier ones
};

/// The answer sets of a program, under a strategy.
class Evaluation {
 public:
  /// Grounds the program if it is one unit. Throws an `InputError` for a mistake in it.
  Evaluation(grounder::ast::Program program, Strategy strategy, Environment& environment);

  /// Call it once.
  void find_answer_sets(const hex::Task& task, const hex::AnswerSetSearch::OnModel& on_model,
                        hex::Summary& summary);
  /// Can be read after an interruption. The time of the constructor is not in it.
  const hex::UnitStatistics& statistics() const { return statistics_; }

 private:
  bool grounds_with_few_calls(const grounder::ast::Program& program);

  Environment& environment_;
  Strategy strategy_;
  hex::UnitStatistics statistics_;
  /// Only if there are several units.
  std::optional<hex::EvaluationGraph> graph_;
  grounder::GroundProgram program_;
};

}  // namespace hexane::analysis
