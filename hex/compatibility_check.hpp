#pragma once

#include <cstdint>
#include <vector>

#include "hex/learning.hpp"

namespace hexane::hex {

/// Makes the guessed replacement atoms agree with the sources: steps (d) and (e) of the paper's Algorithm 1.
/// A source is called as soon as all its input atoms are assigned.
class CompatibilityCheck final : public solver::Propagator {
 public:
  /// Adds a check for `calls` to `solver`, if there are any. `program` and `sources` must outlive it.
  static void attach(solver::Solver& solver, std::vector<grounder::CallLiterals> calls,
                     const grounder::GroundProgram& program, SourceRegistry& sources);

  explicit CompatibilityCheck(SourceRegistry& sources) : sources_(sources) {}

  void propagate(solver::Solver& solver) override;
  void check(solver::Solver& solver) override;
  void backtrack(const solver::Assignment& assignment) override;

 private:
  struct Call {
    const grounder::SourceCall* ground;
    grounder::CallLiterals literals;
    LearningFunction learning;
    /// The last query and its answer, by output; the answer is empty before the first.
    std::vector<InputAtom> atoms;
    std::vector<bool> values;
  };

  /// Returns false if the call has no unassigned input to watch.
  bool watch(std::uint32_t call, const solver::Assignment& assignment);
  void evaluate(Call& call, solver::Solver& solver);

  SourceRegistry& sources_;
  std::vector<Call> calls_;
  std::vector<std::vector<std::uint32_t>> watchers_;  // by variable; each call waits for one of its inputs
  std::uint32_t seen_ = 0;                            // the trail before this position has been read
};

}  // namespace hexane::hex
