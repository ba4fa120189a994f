#pragma once

#include <algorithm>
#include <cstdint>
#include <stop_token>
#include <utility>

#include "solver/support/interrupt.hpp"

namespace hexane::solver {

/// The effort of one attempt at counting, in visits of a term, so that runs repeat.
class Work {
 public:
  /// A propagation in a search takes about as long as so many visits.
  static constexpr std::uint64_t kVisitsPerPropagation = 24;

  Work(std::uint64_t allowed, std::stop_token stop) : allowed_(allowed), stop_(std::move(stop)) {}

  void spend(std::uint64_t visits) { spent_ += visits; }
  /// Allows that much in all, since the attempt looks promising.
  void extend_to(std::uint64_t visits) { allowed_ = is_fixed_ ? allowed_ : std::max(allowed_, visits); }
  void forbid_extensions() { is_fixed_ = true; }
  /// Something was left undone to save work.
  void cut_short() { is_cut_short_ = true; }
  bool was_cut_short() const { return is_cut_short_ || spent_ >= allowed_; }
  std::uint64_t spent() const { return spent_; }
  std::uint64_t allowed() const { return allowed_; }
  /// Whether it has spent less than 1 / `parts` of what is allowed. Throws if it is to stop.
  bool is_left(std::uint64_t parts = 1) const {
    throw_if_stopped(stop_);
    return spent_ < allowed_ / parts;
  }

 private:
  std::uint64_t allowed_;
  std::uint64_t spent_ = 0;
  bool is_fixed_ = false;
  bool is_cut_short_ = false;
  std::stop_token stop_;
};

}  // namespace hexane::solver
