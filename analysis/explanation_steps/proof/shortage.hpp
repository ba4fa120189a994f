#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "analysis/explanation_steps/proof/proof.hpp"

namespace hexane::analysis::steps {

/// More is needed than there is room for: the solver's sum of constraints, in the user's atoms.
struct Shortage {
  /// One of the constraints that are added up.
  struct Limit {
    /// A link, such as `a <= b`, only passes a need on.
    enum class Side : std::uint8_t { kNeed, kRoom, kLink };

    Side side = Side::kLink;
    /// What its atoms must weigh at least, or may weigh at most.
    std::int64_t amount = 0;
    std::vector<Symbol> atoms;
    /// An instance that says so. Without one, a need is that the atoms hold, and a room that each counts
    /// once.
    const Schema* schema = nullptr;
    Bindings bindings;
    /// The given facts behind it, and the conclusions about guesses.
    std::vector<Symbol> facts;
    std::vector<InferenceId> premises;
  };

  std::int64_t total(Limit::Side side) const;

  std::vector<Limit> limits;
  /// Whether some atom counts more than once.
  bool is_weighted = false;
  /// Whether it reads better than cases would: it has several needs, and plain weights.
  bool is_clear = false;
  /// How many facts of the reason it rests on.
  std::size_t facts_of_reason = 0;
};

/// Requires a proof whose deduction has ended without a conflict, and adds the premises to it. Of several
/// shortages it takes the one with most facts of the `reason`. `visits` limits the counting, and the rest
/// spends effort.
std::optional<Shortage> find_shortage(Proof& proof, const std::set<Symbol>& reason, std::uint64_t visits);

}  // namespace hexane::analysis::steps
