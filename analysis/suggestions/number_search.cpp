#include "analysis/suggestions/number_search.hpp"

#include <algorithm>

namespace hexane::analysis {

std::optional<std::int64_t> NumberSearch::next() const {
  if (best_) {
    std::int64_t nearer = start_;
    for (const std::set<std::int64_t>* values : {&failed_, &undecided_}) {
      for (const std::int64_t value : *values) {
        nearer = std::min(nearer, *best_) < value && value < std::max(nearer, *best_) ? value : nearer;
      }
    }
    return std::abs(*best_ - nearer) > 1 ? std::optional(nearer + (*best_ - nearer) / 2) : std::nullopt;
  }
  constexpr std::int64_t kLeastReach = 128;
  constexpr std::int64_t kReachInMultiples = 16;
  for (std::int64_t offset = 1;
       offset <= kLeastReach + kReachInMultiples * std::max(std::abs(start_), scale_ / 4); offset *= 2) {
    if (const std::int64_t above = start_ + offset; !is_tried(above) && above <= ceiling_.value_or(above)) {
      return above;
    }
    if (const std::int64_t below = std::max(start_ - offset, lowest_); below < start_ && !is_tried(below)) {
      return below;
    }
  }
  // A horizon that must be met exactly is easily jumped over.
  constexpr std::int64_t kNear = 16;
  for (std::int64_t offset = 1; offset < kNear && scale_ > 0 && !first_hard_size_; ++offset) {
    for (const std::int64_t value : {start_ + offset, start_ - offset}) {
      if (value >= lowest_ && !is_tried(value)) {
        return value;
      }
    }
  }
  return std::nullopt;
}

void NumberSearch::record(std::int64_t value, Trials::Verdict verdict, std::uint64_t size) {
  if (verdict == Trials::Verdict::kWorks) {
    best_ = value;
    return;
  }
  (verdict == Trials::Verdict::kFails ? failed_ : undecided_).insert(value);
  if (verdict == Trials::Verdict::kUndecided && value > start_) {
    first_hard_size_ = first_hard_size_.value_or(size);
    ceiling_ = 2 * size > 3 * *first_hard_size_ ? value : ceiling_;
  }
}

bool NumberSearch::try_again() {
  const bool has_undecided = !undecided_.empty();
  undecided_.clear();
  first_hard_size_.reset();
  ceiling_.reset();
  return has_undecided;
}

std::optional<std::int64_t> NumberSearch::refuted_neighbour() const {
  const std::int64_t neighbour = best_.value() + (*best_ > start_ ? -1 : 1);
  return failed_.contains(neighbour) ? std::optional(neighbour) : std::nullopt;
}

}  // namespace hexane::analysis
