#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "grounder/syntax/ast.hpp"
#include "solver/modes/optimisation.hpp"

namespace hexane::analysis {

struct AnswerSet {
  /// All that are true, hidden ones too, and sorted.
  std::vector<grounder::Symbol> atoms;
  std::vector<grounder::Symbol> shown;
  /// The predicates of the direct totals, which no further rule should read.
  std::set<grounder::Signature> totals;
  /// By priority, the highest first.
  std::vector<std::int64_t> costs;
  std::vector<std::int64_t> priorities;
};

/// What an optimisation has found.
struct Best {
  std::optional<AnswerSet> answer_set;
  /// Whether that is optimal, or it is proved that there is none.
  bool is_proved = false;
  std::optional<solver::LowerBound> lower;
};

struct Patience {
  /// Once it has an answer set, it takes at most 1 / `parts` of the time that is left.
  int parts = 1;
  std::optional<std::uint64_t> conflicts;
};

/// Solves a lowered program as a plain run does. When it is interrupted, it returns what it has.
using Optimiser = std::function<Best(grounder::ast::Program program, Patience patience)>;

}  // namespace hexane::analysis
