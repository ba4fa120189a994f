#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "grounder/context.hpp"

namespace hexane::analysis {

/// Runs `work`, and says whether its groundings took no more than `effort` and had no overflow. If not, it
/// was cut short.
template <typename Work>
bool fits_in(std::uint64_t effort, grounder::Context& context, const Work& work) {
  const std::uint64_t before = std::exchange(context.effort_left, effort);
  const grounder::Location outer_rule = context.current_rule;
  bool fits = true;
  try {
    work();
  } catch (const grounder::OutOfEffort&) {
    fits = false;
  } catch (const grounder::Overflow&) {
    fits = false;
  }
  context.effort_left = before;
  context.work_on(outer_rule);
  return fits;
}

/// Decides whether a grounding with open inputs is worth its size. It may be far larger than one with facts,
/// or never end.
class GroundingBudget {
 public:
  /// `ground_with_facts` sets the standard. It is run only if the open grounding is large.
  GroundingBudget(grounder::Context& context, std::function<void()> ground_with_facts)
      : context_(context), ground_with_facts_(std::move(ground_with_facts)) {}

  /// If the effort of the grounding with facts is known, it need not be run.
  void set_standard(std::uint64_t effort_with_facts);

  /// Runs `work`, perhaps twice, and says whether it came to its end.
  bool covers(const std::function<void()>& work);

 private:
  grounder::Context& context_;
  std::function<void()> ground_with_facts_;
  std::optional<std::uint64_t> effort_;
};

}  // namespace hexane::analysis
