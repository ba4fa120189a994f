#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "analysis/reasons/candidate_map.hpp"
#include "analysis/reasons/shrink.hpp"

namespace hexane::analysis {

/// Finds reasons one after the other. Each independent part of the program has its own map of candidates,
/// and one call of the solver tries a candidate from each.
class ReasonSearch {
 public:
  /// Which literals a reason may have.
  enum class Scope : bool { kGivenInput, kAnyInput };

  ReasonSearch(InputSolver& solver, const Domain& domain, Scope scope, CandidateMap::Order order);

  /// A reason that contains none of those that were excluded. With `kSmallestFirst`, it has fewer than
  /// `size_limit` literals, and is the smallest of its part.
  std::optional<InputLiterals> next(std::size_t size_limit = ~std::size_t{0});

  void exclude_supersets(const InputLiterals& reason);

 private:
  void learn_from_answer_set();

  InputSolver& solver_;
  Scope scope_;
  InputLiterals input_;
  std::map<std::uint32_t, CandidateMap> maps_;  // by part, while it has candidates
  bool has_tried_empty_ = false;
};

}  // namespace hexane::analysis
