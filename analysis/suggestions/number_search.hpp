#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>

#include "analysis/suggestions/trials.hpp"

namespace hexane::analysis {

/// Chooses the values to try for a number: offsets that double in both directions until one works, and then
/// bisection back towards the start. It goes one value at a time, so that other candidates can come in
/// between.
class NumberSearch {
 public:
  /// It goes a few times as far as `scale`, or as the start itself.
  NumberSearch(std::int64_t start, std::int64_t lowest, std::int64_t scale)
      : start_(start), lowest_(lowest), scale_(scale) {}

  /// Nothing once this round is over.
  std::optional<std::int64_t> next() const;
  /// `size` is that of the ground program.
  void record(std::int64_t value, Trials::Verdict verdict, std::uint64_t size);
  /// Starts another round, for the values that were undecided. Returns whether there are any.
  bool try_again();

  /// The nearest value that is known to work.
  std::optional<std::int64_t> best() const { return best_; }
  /// The value next to the best one, if that is known not to work, and is not the start.
  std::optional<std::int64_t> refuted_neighbour() const;

 private:
  bool is_tried(std::int64_t value) const {
    return value == start_ || failed_.contains(value) || undecided_.contains(value);
  }

  std::int64_t start_;
  std::int64_t lowest_;
  std::int64_t scale_;
  std::optional<std::int64_t> best_;
  std::set<std::int64_t> failed_;
  std::set<std::int64_t> undecided_;
  /// A larger horizon makes a larger program. Once one is too hard, much larger ones are not worth a try.
  std::optional<std::uint64_t> first_hard_size_;
  std::optional<std::int64_t> ceiling_;
};

}  // namespace hexane::analysis
