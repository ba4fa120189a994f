#pragma once

#include <algorithm>
#include <stop_token>
#include <vector>

#include "solver/core/literal.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::solver {

/// Unlike any other interruption, this leaves the solver fit for further calls.
class Cancelled : public Interrupted {};

/// What holds for one question to a solver that will be asked others. The default is no scope at all.
class Scope {
 public:
  Scope() = default;
  Scope(Literal guard, Literals inputs, std::stop_token cancel)
      : guard_(guard), inputs_(inputs.begin(), inputs.end()), switches_{guard}, cancel_(std::move(cancel)) {
    inputs_.push_back(guard);
    sorted_inputs_ = inputs_;
    std::ranges::sort(sorted_inputs_);
  }

  /// True in the scope, and false after it.
  Literal guard() const { return guard_; }
  Literals inputs() const { return inputs_; }
  /// The variables that are false after the scope.
  Literals switches() const { return switches_; }
  /// Those of its inputs that the last failed call needed.
  Literals blamed() const { return blamed_; }

  std::vector<Literal> guarded(Literals nogood) const {
    std::vector<Literal> result(nogood.begin(), nogood.end());
    result.push_back(guard_);
    return result;
  }

  Literal own(Literal variable) {
    if (guard_ != kTrue) {
      switches_.push_back(variable);
    }
    return variable;
  }

  /// Moves its own inputs out of `blamed`, so that a caller sees only those that it gave.
  void take_blame(std::vector<Literal>& blamed) {
    blamed_.clear();
    std::erase_if(blamed, [&](Literal input) {
      const bool is_own = std::ranges::binary_search(sorted_inputs_, input);
      if (is_own) {
        blamed_.push_back(input);
      }
      return is_own;
    });
  }

  void throw_if_cancelled() const {
    if (cancel_.stop_requested()) {
      throw Cancelled();
    }
  }

 private:
  Literal guard_ = kTrue;
  std::vector<Literal> inputs_;
  std::vector<Literal> sorted_inputs_;
  std::vector<Literal> switches_;
  std::vector<Literal> blamed_;
  std::stop_token cancel_;
};

}  // namespace hexane::solver
