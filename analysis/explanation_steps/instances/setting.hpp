#pragma once

#include <algorithm>
#include <cstdint>
#include <exception>
#include <map>
#include <stop_token>

#include "analysis/explanation_steps/instances/goal_join.hpp"
#include "analysis/explanation_steps/instances/possible_atoms.hpp"
#include "analysis/explanation_steps/instances/schema.hpp"

namespace hexane::analysis::steps {

/// Ends a piece of work that has had its share, or that cannot be done.
class GivenUp : public std::exception {
 public:
  const char* what() const noexcept override { return "an argument takes too much work"; }
};

/// Limits work by counting it, so that the same input always gives the same steps.
class Effort {
 public:
  explicit Effort(std::stop_token stop) : stop_(std::move(stop)) {}

  void spend(std::uint64_t units) {
    if (left_ == kUnlimited) {
      return;
    }
    if (units > left_) {
      left_ = 0;
      throw GivenUp();
    }
    left_ -= units;
    if (stop_.stop_requested()) {
      left_ = std::min(left_, kAfterStop);
    }
  }

  const std::stop_token& stop() const { return stop_; }

  /// Runs `work` with at most so many units, and says whether it came to its end.
  template <typename Work>
  bool allows(std::uint64_t units, const Work& work) {
    const std::uint64_t outer = left_;
    const std::uint64_t share = left_ = std::min(left_, units);
    bool has_ended = true;
    try {
      work();
    } catch (const GivenUp&) {
      has_ended = false;
    }
    left_ = outer == kUnlimited ? outer : outer - (share - left_);
    return has_ended;
  }

 private:
  static constexpr std::uint64_t kUnlimited = ~std::uint64_t{0};
  /// A run that has reached its limit still gets its steps, but each stage must be brief.
  static constexpr std::uint64_t kAfterStop = 1'000'000;

  std::stop_token stop_;
  std::uint64_t left_ = kUnlimited;
};

/// The program and the input that an argument is about.
struct Setting {
  const Schemas& schemas;
  PossibleAtoms& atoms;
  hex::SourceRegistry& sources;
  SymbolTable& symbols;
  Effort effort;
  std::map<GoalJoin::Key, GoalJoin> joins;
};

}  // namespace hexane::analysis::steps
