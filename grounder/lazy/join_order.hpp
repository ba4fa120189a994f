#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "grounder/lazy/body.hpp"

namespace hexane::grounder::lazy {

inline constexpr std::uint32_t kNoGoal = ~0U;

/// Which instances a join looks for. Its guessed goals match only members that hold, apart from the *open*
/// one, which matches any that is not false.
struct Search {
  static constexpr std::uint32_t kAllGoals = kNoGoal - 1;

  bool is_open(std::uint32_t goal) const { return open == goal || open == kAllGoals; }

  /// The goal whose member is given.
  std::uint32_t start = kNoGoal;
  std::uint32_t open = kNoGoal;
};

/// One step of a join: it runs a goal, or it only tries each value of one column of an atom.
///
/// The latter pays if other columns follow from that one. For a given `q(R,C)` in
/// `:- q(R,C), q(S,D), S-R = |C-D|.` it tries n values of D, and not n * n atoms.
struct Move {
  std::uint32_t goal = 0;
  std::optional<std::uint32_t> column;
};

/// The moves after the start, in the cheapest order that it finds. `true_rows` is by table.
std::vector<Move> order_join(const Body& body, Search search, std::span<const Row> true_rows);

}  // namespace hexane::grounder::lazy
