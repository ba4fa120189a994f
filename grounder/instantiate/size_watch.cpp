#include "grounder/instantiate/size_watch.hpp"

#include <algorithm>
#include <span>

namespace hexane::grounder {

namespace {

/// The share of the join that is done, if each match of a generator leads to equally many others.
double progress_of(std::span<const Instruction> instructions) {
  double done = 0;
  double share = 1;
  for (const Instruction& instruction : instructions) {
    if (instruction.is_generator()) {
      const auto distance = [&](std::int64_t to) {
        return static_cast<double>(static_cast<std::uint64_t>(to) -
                                   static_cast<std::uint64_t>(instruction.first));
      };
      share /= distance(instruction.last) + 1;
      done +=
          share * (distance(instruction.next) - (instruction.kind == Instruction::Kind::kEnumerate ? 0 : 1));
    }
  }
  return done + share;
}

}  // namespace

bool SizeWatch::is_too_large(const Plan& plan, std::size_t position) {
  constexpr double kMatchesPerRule = 32;
  constexpr double kLargestSize = 1'500'000;
  constexpr double kSmallestSample = 100'000;
  matches_ += interval_;
  const double size = static_cast<double>(database_.writer().rule_count() - first_rule_) +
                      static_cast<double>(matches_) / kMatchesPerRule;
  estimate_ = size / progress_of(std::span(plan.instructions).first(position));
  // A split body makes its auxiliary atoms early and uses them late, so its start says little.
  const bool is_split = database_.program().atom_count > first_atom_;
  return size > techniques_.threshold(is_split ? kLargestSize : kSmallestSample, 0) &&
         estimate_ > techniques_.threshold(kLargestSize, 0);
}

}  // namespace hexane::grounder
