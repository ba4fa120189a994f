#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include "solver/definitions.hpp"

namespace hexane::solver {

/// Looks for cheap solutions by asking for too much. A *dive* wishes that no term of a sum is paid, and gives
/// up wishes until there is a solution: the lightest of each core, and those that keep the search busy.
///
/// Branch and bound lowers the costs a little at a time, which is slow where thousands are paid. A dive
/// proves nothing and adds no constraint, so it cannot change the optimum.
class Dives {
 public:
  Dives(Solver& solver, const LinearSum& sum)
      : solver_(solver), terms_(sum.terms), random_(solver.options().seed) {}

  /// Calls the solver once. The best solution pays `paid` terms. `kNoSolution` means that there is none at
  /// all.
  Outcome attempt(std::size_t paid);
  std::uint64_t finished_count() const { return finished_count_; }

 private:
  void give_up_lightest_of(std::vector<Literal> core);
  void give_up_busiest(std::size_t count);

  Solver& solver_;
  std::vector<WeightedLiteral> terms_;
  std::mt19937 random_;
  /// The terms that the current dive does not pay.
  std::vector<WeightedLiteral> wishes_;
  bool is_diving_ = false;
  std::uint64_t finished_count_ = 0;
};

}  // namespace hexane::solver
