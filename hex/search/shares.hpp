#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "hex/search/answer_sets.hpp"
#include "solver/portfolio/splitter.hpp"

namespace hexane::hex {

/// The cubes of a search that is split among threads, among parts, or both.
class Shares {
 public:
  /// With a `projection`, no two cubes have solutions that agree on it. Call it before a bound on the costs
  /// is added, since that may differ from part to part.
  Shares(solver::Solver& solver, const std::optional<std::vector<solver::Literal>>& projection,
         const Task& task);

  std::uint64_t hash() const { return hash_; }
  /// Leaves the solver only the solutions of this part.
  void exclude_other_parts(solver::Solver& solver) const;

  /// The next of this part's cubes, or null. Any thread may call it.
  const solver::Cube* take() {
    const std::size_t position = next_++;
    return position < own_.size() ? &own_[position] : nullptr;
  }
  void start_again() { next_ = 0; }

 private:
  std::vector<solver::Cube> own_;
  std::vector<solver::Cube> others_;
  std::uint64_t hash_ = 0;
  std::atomic<std::size_t> next_ = 0;
};

}  // namespace hexane::hex
