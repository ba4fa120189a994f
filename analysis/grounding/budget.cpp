#include "analysis/grounding/budget.hpp"

#include <algorithm>

namespace hexane::analysis {

namespace {

constexpr std::uint64_t kAlwaysAffordableEffort = 3'000'000;
constexpr std::uint64_t kAffordableGrowth = 20;

}  // namespace

void GroundingBudget::set_standard(std::uint64_t effort_with_facts) {
  effort_ = std::max(kAlwaysAffordableEffort, kAffordableGrowth * effort_with_facts);
}

bool GroundingBudget::covers(const std::function<void()>& work) {
  if (!effort_) {
    if (fits_in(kAlwaysAffordableEffort, context_, work)) {
      return true;
    }
    const std::uint64_t before = context_.effort_left;
    ground_with_facts_();
    set_standard(before - context_.effort_left);
    if (effort_ == kAlwaysAffordableEffort) {
      return false;
    }
  }
  return fits_in(effort_.value(), context_, work);
}

}  // namespace hexane::analysis
