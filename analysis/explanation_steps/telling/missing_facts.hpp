#pragma once

#include <string>

#include "analysis/explanation_steps/instances/setting.hpp"
#include "analysis/explanation_steps/telling/folding.hpp"

namespace hexane::analysis::steps {

/// A summary of more would be too slow to make, and would say little.
inline constexpr Row kMaxSummarisedAtoms = 20'000;

/// An atom at the end of a dead end: no fact gives it, and no rule has a head that matches it.
struct MissingFact {
  /// From the likeliest mistake to the least likely.
  enum class Kind : std::uint8_t {
    kUndefined,  ///< its predicate has no atom at all
    kGap,        ///< a number is missing between others
    kOrdinary,
    kOutOfRange,  ///< a number lies beyond all others, as at the edge of a grid
    kNotTheOne,   ///< its predicate has just one atom, and this is another
  };

  Kind kind = Kind::kOrdinary;
  /// Says that it is missing, and what there is instead.
  std::string text;
};

MissingFact examine_missing_fact(const AtomPattern& atom, Setting& setting);

/// As in `Did you mean slot/1?`, or nothing.
std::string guess_predicate(Signature predicate, const std::set<Signature>& known,
                            const SymbolTable& symbols);

}  // namespace hexane::analysis::steps
