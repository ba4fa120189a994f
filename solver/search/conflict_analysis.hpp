#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/implication_graph.hpp"
#include "solver/techniques.hpp"

namespace hexane::solver {

/// Resolution along the implication graph.
class ConflictAnalysis {
 public:
  struct Learned {
    /// The first unique implication point, then a literal of the backjump level, then the rest.
    std::vector<Literal> nogood;
    Level backjump_level = kUniversalLevel;
    std::uint32_t glue = 0;
    /// The literals that took part, for the decision heuristic.
    std::vector<Literal> involved;
  };

  explicit ConflictAnalysis(ImplicationGraph& graph, const Techniques& techniques = {})
      : graph_(graph), techniques_(techniques) {}

  /// Resolves a violated nogood until one literal of the current level is left, then minimises it.
  /// Requires a decision level that has a literal of `conflict`. The result lasts until the next call.
  const Learned& first_uip(Literals conflict);

  /// The literals that the last of these has resolved away, as hints for a proof. Requires `list_resolved`.
  Literals resolved() const { return resolved_; }
  void list_resolved() { lists_resolved_ = true; }

  /// The paper's Algorithm 2: resolves true literals until only those without a reason are left.
  /// On the input level, these are the input literals to blame.
  std::vector<Literal> resolve_to_inputs(Literals conflict);

  /// The number of distinct levels among assigned literals, and more if many are on the input level.
  std::uint32_t glue_of(Literals literals);
  /// Says that the next calls will have mostly the same inputs as this one.
  void expect_similar_inputs() { inputs_recur_ = true; }

 private:
  enum class Mark : std::uint8_t { kNone, kSeen, kRedundant, kNeeded };
  /// What the learned nogood has on one level.
  struct LevelUse {
    std::uint64_t stamp = 0;
    std::uint32_t first_position = 0;
  };

  Mark& mark(Literal literal) { return marks_[literal.variable()]; }
  void note_use(Reason reason);
  void minimise();
  bool is_implied(Literal literal, std::uint32_t depth);
  bool has_implied_causes(Literal literal, std::uint32_t depth);
  void collect_resolved();
  void choose_backjump();
  void clear_marks(Literals literals);

  ImplicationGraph& graph_;
  Techniques techniques_;
  Learned learned_;
  std::vector<Mark> marks_;       // by variable
  std::vector<Literal> probed_;   // marked by minimisation
  std::vector<LevelUse> levels_;  // an entry counts if it has the current stamp
  std::uint64_t stamp_ = 0;
  bool inputs_recur_ = false;
  bool lists_resolved_ = false;
  std::vector<Literal> resolved_;
};

}  // namespace hexane::solver
