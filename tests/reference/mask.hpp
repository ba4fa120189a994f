#pragma once

#include <cstddef>
#include <cstdint>

namespace hexane::reference {

// A set of small numbers, one bit each.
using Mask = std::uint64_t;

constexpr std::size_t kMaskBits = 64;

constexpr Mask bit(std::size_t index) {
  return Mask{1} << index;
}
constexpr bool contains(Mask set, std::size_t index) {
  return (set & bit(index)) != 0;
}
constexpr bool is_subset(Mask subset, Mask set) {
  return (subset & ~set) == 0;
}

// Tries the subsets from the whole set down to the empty one, and stops at the first that is accepted.
template <typename Predicate>
bool any_subset(Mask set, Predicate accepts) {
  for (Mask subset = set; subset != 0; subset = (subset - 1) & set) {
    if (accepts(subset)) {
      return true;
    }
  }
  return accepts(Mask{0});
}

template <typename Visitor>
void for_each_subset(Mask set, Visitor visit) {
  any_subset(set, [&](Mask subset) {
    visit(subset);
    return false;
  });
}

}  // namespace hexane::reference
