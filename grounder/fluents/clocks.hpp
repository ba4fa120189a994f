#pragma once

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "grounder/ground_program.hpp"

namespace hexane::grounder {

/// Where the fluents of a predicate have their time. A *fluent* is an atom that can follow from itself at the
/// time before, as `at(r,a,5)` from `at(r,a,4)`.
struct Clock {
  std::size_t extension = 0;
  std::size_t argument = 0;
  /// 1 or -1.
  std::int64_t direction = 0;

  friend auto operator<=>(const Clock&, const Clock&) = default;
};

/// Finds clocks from a sample of the ground rules, so that it costs little where nobody asks for them.
class ClockFinder {
 public:
  /// Keeps a sample of the rules. `rename` takes their atoms to those of the whole program.
  template <typename Rename>
  void sample(const RuleList& rules, const Rename& rename) {
    constexpr std::uint32_t kFewestSamples = 64;
    constexpr std::uint32_t kRulesPerSample = 16;
    constexpr std::size_t kMostLinks = 8192;
    // A prime, so that the walk does not fall into step with the order of the rules.
    constexpr std::uint64_t kStride = 2'654'435'761;
    const std::uint32_t count =
        std::min(rules.size(), std::max(kFewestSamples, rules.size() / kRulesPerSample));
    for (std::uint64_t taken = 0; taken < count && links_.size() < kMostLinks; ++taken) {
      const Rule rule = rules[static_cast<std::uint32_t>(taken * kStride % rules.size())];
      for (const Literal literal : rule.body) {
        if (rule.head.size() == 1 && rule.weights.empty() && literal.is_positive()) {
          links_.emplace_back(rename(rule.head[0].variable()), rename(literal.variable()));
        }
      }
    }
  }

  /// Those in the samples since the last call.
  std::set<Clock> take_clocks(const GroundProgram& program);

 private:
  /// Each has the head of a rule and an atom of its body.
  std::vector<std::pair<solver::Variable, solver::Variable>> links_;
};

}  // namespace hexane::grounder
