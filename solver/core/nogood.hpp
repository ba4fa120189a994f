#pragma once

#include <cstdint>
#include <span>

#include "solver/core/literal.hpp"

namespace hexane::solver {

/// Where a nogood of three or more literals starts in the arena.
using NogoodRef = std::uint32_t;

/// A view of one nogood in the arena: a set of literals that must not all be true.
///
/// The first two literals are watched. While the nogood is a reason, the first is the one it made false.
class Nogood {
 public:
  static constexpr std::uint32_t kHeaderWords = 3;

  explicit Nogood(Literal* words) : words_(words) {}

  std::uint32_t size() const { return words_[kSize].index(); }
  std::span<Literal> literals() const { return {words_ + kHeaderWords, size()}; }
  std::uint32_t word_count() const { return kHeaderWords + size(); }

  /// Where the last search for a new watch ended. Going on from there avoids quadratic scans.
  std::uint32_t search_start() const { return words_[kSearchStart].index(); }
  void set_search_start(std::uint32_t position) { words_[kSearchStart] = Literal::from_index(position); }

  /// The number of decision levels among the literals: the fewer, the more useful. Zero if not learned.
  std::uint32_t glue() const { return state() >> kFlagBits; }
  void set_glue(std::uint32_t glue) { set_state((state() & kFlagMask) | (glue << kFlagBits)); }
  bool is_learned() const { return glue() != 0; }

  /// How many more reductions the nogood survives without taking part in a conflict; at most 3.
  std::uint32_t lives() const { return state() & kLivesMask; }
  void set_lives(std::uint32_t lives) { set_state((state() & ~kLivesMask) | lives); }

  bool is_deleted() const { return (state() & kDeleted) != 0; }
  void mark_deleted() { set_state(state() | kDeleted); }

  void initialise(std::uint32_t size) {
    words_[kSize] = Literal::from_index(size);
    set_search_start(2);
    set_state(0);
  }

 private:
  static constexpr std::uint32_t kState = 0;
  static constexpr std::uint32_t kSearchStart = 1;
  static constexpr std::uint32_t kSize = 2;

  static constexpr std::uint32_t kLivesMask = 3;
  static constexpr std::uint32_t kDeleted = 4;
  static constexpr std::uint32_t kFlagBits = 4;
  static constexpr std::uint32_t kFlagMask = (1U << kFlagBits) - 1;

  std::uint32_t state() const { return words_[kState].index(); }
  void set_state(std::uint32_t state) { words_[kState] = Literal::from_index(state); }

  Literal* words_;
};

}  // namespace hexane::solver
