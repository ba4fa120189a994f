#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/literal.hpp"

namespace hexane::solver {

/// The sign that a decision gives to each variable.
class Phases {
 public:
  void add_variable(bool first_sign) { signs_.push_back({first_sign, first_sign, first_sign}); }

  /// Remembers the sign of a literal that is being unassigned, so that solved parts are not lost.
  void save(Literal literal) { signs_[literal.variable()].saved = literal.is_positive(); }

  /// Aims at `literal` from now on, until the search finds better.
  void prefer(Literal literal) {
    Signs& signs = signs_[literal.variable()];
    signs.saved = signs.target = literal.is_positive();
  }

  /// Makes a conflict-free part of the trail the target, if it is the longest since the last reset.
  void offer_target(Literals conflict_free) {
    if (conflict_free.size() > target_size_) {
      target_size_ = conflict_free.size();
      for (const Literal literal : conflict_free) {
        signs_[literal.variable()].target = literal.is_positive();
      }
    }
  }
  void forget_target_size() { target_size_ = 0; }

  /// Goes back to the signs that the variables were added with.
  void reset() {
    for (Signs& signs : signs_) {
      signs.saved = signs.target = signs.first;
    }
    forget_target_size();
  }

  Literal choose(Variable variable, bool use_target) const {
    return {variable, use_target ? signs_[variable].target : signs_[variable].saved};
  }

 private:
  struct Signs {
    bool first;
    bool saved;
    bool target;
  };

  std::vector<Signs> signs_;  // by variable
  std::size_t target_size_ = 0;
};

}  // namespace hexane::solver
