#pragma once

#include <deque>
#include <optional>

#include "grounder/solving_steps/step_grounder.hpp"
#include "hex/search/answer_sets.hpp"
#include "hex/search/team.hpp"
#include "solver/portfolio/race.hpp"

namespace hexane::hex {

/// Solves a program again and again while it grows. Each thread has one solver for all steps, which keeps its
/// nogoods, scores and phases.
class StepSolver final : private Team {
 public:
  StepSolver(grounder::StepGrounder& grounder, SourceRegistry& sources, solver::Options options)
      : grounder_(grounder), sources_(sources), options_(std::move(options)) {}

  /// Takes the grounder's step. The first call fixes the number of threads.
  void load(const Task& task);

  /// Carries out a task for the answer sets that have all `assumptions`. It may be called again after
  /// `solver::Cancelled`, which a request on `cancel` makes it throw, but after no other exception.
  void solve(const Task& task, grounder::Literals assumptions, const std::stop_token& cancel,
             const AnswerSetSearch::OnModel& on_model, Summary& summary);

  /// After a call without an answer set: some of its assumptions that have none by themselves.
  const std::vector<grounder::Literal>& core() const { return core_; }
  /// Whether it is known that there is no answer set, whatever is assumed or added. For the step that is not
  /// loaded yet, it goes by unit propagation.
  bool is_conflicting() const;
  solver::Statistics statistics() const;
  std::uint64_t rule_count() const { return rule_count_; }

 private:
  const grounder::GroundProgram& program() const override { return grounder_.program(); }
  std::vector<bool> guessed_atoms() const override { return is_guessed_; }
  bool can_split() const override { return false; }
  void start(std::size_t threads) override;
  std::size_t run(const Job& job) override;
  void end_call();
  bool do_new_rules_clash() const;

  grounder::StepGrounder& grounder_;
  SourceRegistry& sources_;
  solver::Options options_;
  std::deque<grounder::GroundStep> steps_with_calls_;
  std::deque<Unit> units_;
  std::vector<bool> is_guessed_{false};  // by atom
  std::uint64_t rule_count_ = 0;
  // These are about the current call.
  std::vector<grounder::Literal> assumptions_;
  std::stop_token cancel_;
  std::optional<solver::Race> race_;
  std::size_t winner_ = 0;
  std::vector<grounder::Literal> core_;
};

}  // namespace hexane::hex
