#pragma once

#include <cstdint>
#include <limits>

#include "solver/search/scope.hpp"

namespace hexane::solver {

/// What a user can ask of the search, besides advice on single literals.
struct Steering {
  enum class FirstSigns : std::uint8_t { kAsAdded, kPositive, kNegative, kRandom };

  FirstSigns first_signs = FirstSigns::kAsAdded;
  /// Of the decisions, this share takes a random variable.
  double random_share = 0;
  /// Beyond either, the search throws `LimitReached`.
  std::uint64_t conflict_limit = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t restart_limit = std::numeric_limits<std::uint64_t>::max();
  /// Otherwise it throws that in the place of its first decision.
  bool may_decide = true;
};

class LimitReached : public Cancelled {};

}  // namespace hexane::solver
