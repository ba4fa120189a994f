#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/counting/probes.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::solver {

/// Finds groups of literals of which at most one is true, however that is written: as pairs, through a chain
/// of auxiliary atoms, or through derived atoms. The field calls them *cliques*.
///
/// The pairs alone would let each literal be one half, and so hide every shortage. A group may also have a
/// negative literal: if `works` follows from `early` and from `late`, which exclude each other, then early +
/// late + ~works <= 1.
class Cliques {
 public:
  Cliques(Probes& probes, const Assignment& assignment, Work& work)
      : probes_(probes),
        assignment_(assignment),
        work_(work),
        demands_(2 * std::size_t{assignment.variable_count()}) {}

  /// Making the literal true would help a constraint with so many open terms. Those of long constraints come
  /// first.
  void note_demand(Literal literal, std::uint32_t length) {
    demands_[literal.index()] = std::max(demands_[literal.index()], length);
  }
  /// A constraint says this already.
  void note_known(Literals group) { known_.push_back(group); }

  /// Covers the pairs of literals that exclude each other with groups of three or more, greedily. Each member
  /// of a group propagates the complements of the later ones. It stops when half of the work is spent, unless
  /// it is on its way to end within `affordable`.
  JaggedArray<Literal> find(std::uint64_t affordable);
  /// After `find`: whether a group, known or found, has both.
  bool have_group(Literal one, Literal other) const;

  /// The literals of the input level on which a group that was found rests.
  std::vector<Literal> conditions_of(Literals group);

 private:
  /// The position of a literal in `candidates_`.
  using Rank = std::uint32_t;
  static constexpr Rank kNoRank = ~0U;

  void rank_candidates();
  const std::vector<Rank>& rivals_of(Rank rank);
  /// Whether it is equivalent, under the inputs, to a literal that was tried before.
  bool is_copy(Rank rank);
  Rank original_of(Rank rank) const { return originals_[rank] == kNoRank ? rank : originals_[rank]; }
  /// Drops the copies that it meets.
  Rank choose_next(std::vector<Rank>& open, Rank first, Rank last);
  std::vector<Rank> grow(Rank first, Rank second);
  void add_group(const std::vector<Rank>& members);

  Probes& probes_;
  const Assignment& assignment_;
  Work& work_;
  std::vector<std::uint32_t> demands_;  // by literal
  JaggedArray<Literal> known_;
  std::vector<Literal> candidates_;
  std::vector<Rank> ranks_;  // by literal
  JaggedArray<Rank> groups_;
  // By rank: the first literal that was seen to imply it, and the one of which it is a copy.
  std::vector<Rank> impliers_;
  std::vector<Rank> originals_;
  // By rank, and each sorted.
  std::vector<std::optional<std::vector<Rank>>> rivals_;
  std::vector<std::vector<std::uint32_t>> memberships_;
  std::size_t probed_ = 0;
};

}  // namespace hexane::solver
