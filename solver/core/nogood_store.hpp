#pragma once

#include <boost/container/options.hpp>
#include <boost/container/vector.hpp>

#include <cstdint>
#include <utility>
#include <vector>

#include "solver/core/assignment.hpp"
#include "solver/core/nogood.hpp"
#include "solver/proof/derivation.hpp"

namespace hexane::solver {

/// All nogoods of two or more literals, and unit propagation over them with two watched literals.
class NogoodStore {
 public:
  /// Learned nogoods up to this glue are kept for good.
  static constexpr std::uint32_t kCoreGlue = 2;
  /// Learned nogoods up to this glue get more time to be used again.
  static constexpr std::uint32_t kGoodGlue = 6;

  void add_variable() { watches_.resize(watches_.size() + 2); }

  /// Stores a nogood and watches its first two literals. A `glue` of zero makes it permanent.
  /// Returns the reason to give when the nogood makes its first literal false.
  Reason add(Literals literals, std::uint32_t glue, ProofStep step = ProofStep::kNone);
  /// The steps of the nogoods that were deleted since the last call.
  std::vector<ProofStep> take_deleted_steps() { return std::exchange(deleted_steps_, {}); }

  Nogood at(NogoodRef ref) { return Nogood(&arena_[ref]); }

  /// Visits the nogoods that watch `literal`, which has become true, and assigns what they imply.
  /// Returns false with a violated nogood in `conflict`.
  bool propagate(Literal literal, Assignment& assignment, std::vector<Literal>& conflict) {
    for (const Literal other : watches_[literal.index()].binary) {
      if (assignment.is_false(other)) {
        continue;
      }
      if (assignment.is_true(other)) {
        conflict = {literal, other};
        return false;
      }
      assignment.assign(~other, {Reason::Kind::kBinary, literal.index()});
    }
    return propagate_long(literal, assignment, conflict);
  }

  // Propagation mostly waits for memory, so the next literals' watches are fetched ahead, in two steps.
  void prefetch_list_heads(Literal literal) const { __builtin_prefetch(&watches_[literal.index()]); }
  void prefetch_lists(Literal literal) const {
    __builtin_prefetch(watches_[literal.index()].binary.data());
    __builtin_prefetch(watches_[literal.index()].longer.data());
  }

  /// Deletes the less useful part of the learned nogoods, and says how many. Reasons stay, and so do nogoods
  /// up to `kept_glue`.
  std::size_t reduce(Assignment& assignment, std::uint32_t kept_glue);

  /// Deletes repeated binary nogoods and what the universal level, the only open one, makes redundant.
  void simplify(Assignment& assignment);

  /// The literals that form a binary nogood with `literal`.
  Literals binary_partners(Literal literal) const {
    return {watches_[literal.index()].binary.data(), watches_[literal.index()].binary.size()};
  }
  /// The longer ones that were not learned.
  std::vector<NogoodRef> permanent_nogoods();

  std::size_t word_count() const { return arena_.size(); }

 private:
  struct Watch {
    /// Another literal of the nogood. While it is false, the nogood need not be read.
    Literal blocker;
    NogoodRef ref = 0;
  };
  template <typename T>
  using CompactVector = boost::container::vector<
      T, void, boost::container::vector_options_t<boost::container::stored_size<std::uint32_t>>>;
  struct Watches {
    CompactVector<Literal> binary;  // binary nogoods exist only here
    CompactVector<Watch> longer;
  };

  bool propagate_long(Literal literal, Assignment& assignment, std::vector<Literal>& conflict);
  /// A position from 2 on whose literal is not true, or 0.
  static std::uint32_t find_watch(Nogood nogood, const Assignment& assignment);
  bool is_reason(NogoodRef ref, const Assignment& assignment);
  void watch(NogoodRef ref);
  void drop_long_watches();
  void compact(Assignment& assignment);
  void note_step(NogoodRef ref, ProofStep step, bool is_kept);

  std::vector<Literal> arena_;
  std::vector<Watches> watches_;  // by literal
  /// Those that have a step in a proof, in the order of the arena.
  std::vector<std::pair<NogoodRef, ProofStep>> steps_;
  std::vector<ProofStep> deleted_steps_;
};

inline std::uint32_t NogoodStore::find_watch(Nogood nogood, const Assignment& assignment) {
  const auto literals = nogood.literals();
  const std::uint32_t start = nogood.search_start();
  for (std::uint32_t position = start; position < literals.size(); ++position) {
    if (!assignment.is_true(literals[position])) {
      return position;
    }
  }
  for (std::uint32_t position = 2; position < start; ++position) {
    if (!assignment.is_true(literals[position])) {
      return position;
    }
  }
  return 0;
}

inline bool NogoodStore::propagate_long(Literal literal, Assignment& assignment,
                                        std::vector<Literal>& conflict) {
  auto& watches = watches_[literal.index()].longer;
  Watch* const begin = watches.data();
  const Watch* const end = begin + watches.size();
  const Watch* next = begin;
  Watch* kept = begin;
  bool is_consistent = true;
  while (next != end) {
    const Watch visited = *kept++ = *next++;
    if (assignment.is_false(visited.blocker)) {
      continue;
    }
    Nogood nogood = at(visited.ref);
    const auto literals = nogood.literals();
    assert(!nogood.is_deleted() && (literals[0] == literal || literals[1] == literal));
    // One of the two watches is `literal`; this finds the other without a branch.
    const Literal other = Literal::from_index(literals[0].index() ^ literals[1].index() ^ literal.index());
    if (assignment.is_false(other)) {
      kept[-1].blocker = other;
      continue;
    }
    literals[0] = other;
    if (const std::uint32_t position = find_watch(nogood, assignment); position != 0) {
      nogood.set_search_start(position);
      literals[1] = std::exchange(literals[position], literal);
      watches_[literals[1].index()].longer.push_back({other, visited.ref});
      --kept;
      continue;
    }
    literals[1] = literal;
    if (assignment.is_true(other)) {
      conflict.assign(literals.begin(), literals.end());
      nogood.set_lives(1);
      is_consistent = false;
      kept = std::copy(next, end, kept);
      break;
    }
    assignment.assign(~other, {Reason::Kind::kNogood, visited.ref});
  }
  watches.erase(watches.begin() + (kept - begin), watches.end());
  return is_consistent;
}

}  // namespace hexane::solver
