#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/explanation_steps/proof/deduction.hpp"

namespace hexane::analysis::steps {

/// The pigeonhole principle: more things need a place than there is room for.
struct Crowding {
  struct Group {
    std::vector<Symbol> atoms;
    /// What the one that must hold weighs at least, or what all may weigh at most.
    std::int64_t amount = 1;
    /// An instance that says so.
    const Schema* schema = nullptr;
    Bindings bindings;
  };

  /// One atom of each must hold.
  std::vector<Group> needs;
  /// The same atoms, grouped the other way.
  std::vector<Group> places;
  bool is_weighted = false;
};

/// Looks for a predicate such as `in(Talk,Room)`, in which one argument names the things and the others a
/// place. Requires a deduction that has ended without a conflict. Spends effort.
std::optional<Crowding> find_crowding(Deduction& deduction);

}  // namespace hexane::analysis::steps
