#include "analysis/grounding/allowance.hpp"

#include <algorithm>

namespace hexane::analysis {

bool Allowance::covers(const std::function<void()>& work) {
  constexpr std::uint64_t kAlwaysAffordableSteps = 3'000'000;
  constexpr std::uint64_t kAffordableGrowth = 20;
  if (!steps_) {
    if (fits_in(kAlwaysAffordableSteps, context_, work)) {
      return true;
    }
    const std::uint64_t before = context_.steps_left;
    ground_with_facts_();
    steps_ = std::max(kAlwaysAffordableSteps, kAffordableGrowth * (before - context_.steps_left));
    if (steps_ == kAlwaysAffordableSteps) {
      return false;
    }
  }
  return fits_in(steps_.value(), context_, work);
}

}  // namespace hexane::analysis
