#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/trans_unit/open_grounding.hpp"
#include "solver/support/pace.hpp"

namespace hexane::analysis {

/// Trans-unit propagation: a stage that keeps its solver from input to input, and gives a reason for each
/// that fails.
///
/// It grounds again only when an input brings new atoms or outputs. If most do, or if open inputs make the
/// grounding explode, it turns into a plain stage.
class LearningStage final : public hex::Stage {
 public:
  LearningStage(std::size_t unit, hex::StageContext& context)
      : Stage(unit, context), grounding_(unit_, context) {}

  bool find_first(const Stage* previous) override;
  std::optional<std::vector<solver::Literal>> reason() override;
  std::vector<std::vector<solver::Literal>> similar_reasons() override;

 private:
  struct Link {
    /// Of the previous stage's solver, and of ours.
    solver::Literal theirs;
    solver::Literal ours;
    bool is_underdefined = false;
  };

  bool ground_again();
  bool solve();
  /// The literals of the previous stage that stand for some of our inputs.
  std::optional<std::vector<solver::Literal>> translate(solver::Literals blamed);
  void translate_link(std::size_t link, std::vector<solver::Literal>& nogood) const;
  bool is_stand_in_blamed() const;
  bool is_time_to_ground_more();

  OpenGrounding grounding_;
  const Stage* previous_ = nullptr;
  /// The previous stage's grounding that ours is for.
  std::uint64_t linked_grounding_ = 0;
  std::vector<Link> links_;
  /// How many more groundings it may spend. Each input that needs none earns one.
  std::int64_t credit_ = 64;
  /// Refutations that a grounding with more outputs might have shortened.
  std::uint64_t vague_refutations_ = 0;
  solver::Pace similarity_pace_;
  bool has_given_up_ = false;
  std::vector<bool> is_blamed_;  // by literal
};

}  // namespace hexane::analysis
