#pragma once

#include <cstdint>
#include <functional>
#include <vector>
#include "solver/preprocess/equivalences.hpp"

namespace hexane::solver {

/// Eliminates auxiliary variables by resolution, where that leaves fewer nogoods.
///
/// Such a variable is the output of one conjunction, and an input of just one other, which takes its
/// definition in. Since the other variables determine it, the number of solutions stays.
class Elimination {
 public:
  Elimination(const Problem& problem, Equivalences& equivalences, bool is_on);

  bool is_eliminated(Literal literal) const {
    return !definitions_.empty() && definitions_[literal.variable()] != kKept;
  }
  /// Calls `add` with the nogoods of a conjunction that has an eliminated input.
  void for_each_nogood(std::uint32_t conjunction, const std::function<void(Literals)>& add);

 private:
  static constexpr std::uint32_t kKept = ~0U;

  std::vector<std::uint32_t> count_uses() const;

  const Problem& problem_;
  Equivalences& equivalences_;
  std::vector<std::uint32_t> definitions_;  // by variable: the conjunction of an eliminated one
  std::vector<Literal> nogood_;
};

}  // namespace hexane::solver
