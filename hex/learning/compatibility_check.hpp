#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "hex/learning/learning_function.hpp"
#include "solver/support/pace.hpp"

namespace hexane::hex {

/// Makes the guessed replacement atoms agree with the sources: steps (d) and (e) of the paper's Algorithm 1.
/// A source is called as soon as all its input atoms are assigned, and earlier if it gives partial answers.
class CompatibilityCheck final : public solver::Propagator {
 public:
  /// Adds a check for `calls` to `solver`, if there are any. `program` and `sources` must outlive it.
  static void attach(solver::Solver& solver, std::vector<grounder::CallLiterals> calls,
                     const grounder::GroundProgram& program, SourceRegistry& sources);

  void propagate(solver::Solver& solver) override;
  void check(solver::Solver& solver) override;
  void backtrack(const solver::Assignment& assignment) override;

 private:
  struct Call {
    SolverCall about;
    std::vector<std::unique_ptr<LearningFunction>> functions;
    /// To the query in `about`; null before the first.
    std::shared_ptr<const Answer> answer;
    solver::Pace partial_pace;
    /// Where an unassigned input was found last.
    std::size_t open_input = 0;
    bool has_news = false;
  };

  void add(const grounder::SourceCall& ground, grounder::CallLiterals literals, SourceRegistry& sources,
           solver::Solver& solver);
  static bool has_all_inputs(Call& call, const solver::Assignment& assignment);
  void note_news(Call& call);
  /// Returns whether an output had the wrong value or none.
  bool evaluate(Call& call, solver::Solver& solver);
  bool ask_and_teach(Call& call, solver::Solver& solver);
  static bool correct_outputs(Call& call, bool is_partial, solver::Solver& solver);

  Learning learning_;
  std::deque<Call> calls_;
  std::vector<std::vector<Call*>> readers_;  // by variable
  std::vector<Call*> with_news_;
  std::vector<Call*> due_;
  std::uint32_t seen_ = 0;  // the trail before this position has been read
};

}  // namespace hexane::hex
