#pragma once

#include <algorithm>
#include <cstdint>

namespace hexane::solver {

/// Makes optional work rarer while it does not pay, and more frequent again when it does.
class Pace {
 public:
  /// Counts one opportunity, and says whether to take it.
  bool is_due() { return ++waited_ >= interval_; }

  void note(bool has_paid) {
    waited_ = 0;
    interval_ =
        has_paid ? std::max(interval_ / 4, 1U) : std::min(interval_ + interval_ / 2 + 1, kMaxInterval);
  }

 private:
  static constexpr std::uint32_t kMaxInterval = 4096;

  std::uint32_t interval_ = 1;
  std::uint32_t waited_ = 0;
};

}  // namespace hexane::solver
