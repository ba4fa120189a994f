#pragma once

#include <cstdint>

#include "solver/core/assignment.hpp"

namespace hexane::solver {

/// Literals that the search decides before any other, in order, until it has had too many conflicts.
class PreferredDecisions {
 public:
  PreferredDecisions() = default;
  PreferredDecisions(Literals literals, std::uint64_t last_patient_conflict)
      : literals_(literals), last_patient_conflict_(last_patient_conflict) {}

  /// `kTrue` if there is none. An optional would go through memory, and stall each decision.
  Literal next(const Assignment& assignment) {
    for (; next_ < literals_.size(); ++next_) {
      if (!assignment.is_assigned(literals_[next_])) {
        return literals_[next_];
      }
    }
    return kTrue;
  }

  /// `conflicts` is the solver's total so far.
  void backtrack(std::uint64_t conflicts) {
    next_ = conflicts <= last_patient_conflict_ ? 0 : literals_.size();
  }

 private:
  Literals literals_;
  std::size_t next_ = 0;
  std::uint64_t last_patient_conflict_ = 0;
};

}  // namespace hexane::solver
