#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/literal.hpp"

namespace hexane::solver {

/// The number of a nogood or an inequality in a proof.
enum class ProofStep : std::uint64_t { kNone };

struct Multiple {
  ProofStep step = ProofStep::kNone;
  Weight factor = 1;
};
using Multiples = std::vector<Multiple>;

/// The two inequalities that define a threshold.
struct Definition {
  /// That which says something where the output has this value.
  ProofStep where(bool value) const {
    return first == ProofStep::kNone || value ? first : ProofStep{static_cast<std::uint64_t>(first) + 1};
  }

  ProofStep first = ProofStep::kNone;
};

/// Why an inequality holds: its violation, taken `scale` times, and `sum` add up to a contradiction.
struct Derivation {
  /// Literals that cannot be true along with the violation, by propagation and by adding `step` to it.
  struct Case {
    Literal one;
    ProofStep step = ProofStep::kNone;
    Literal other = kTrue;
  };

  Multiples sum;
  Weight scale = 1;
  /// These are refuted first, in order.
  std::vector<Case> cases;
  /// If set, this step implies the inequality all by itself, so no other is needed.
  ProofStep known = ProofStep::kNone;
};

}  // namespace hexane::solver
