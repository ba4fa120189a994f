#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/input/domain.hpp"

namespace hexane::analysis {

/// A claim about the answer sets of a program. It is true if the program with its denial has none, and then
/// the reasons for that explain the claim.
struct Premise {
  enum class Kind : std::uint8_t {
    kAlways,      ///< every answer set has the literals
    kNever,       ///< none has them all
    kNotCheaper,  ///< none costs less than the optimum
  };

  /// The option that states it, which messages use as the name of its text.
  std::string option() const;

  Kind kind = Kind::kNever;
  /// As in `a, not b`.
  std::string literals;
  /// For `kNotCheaper`: the optimum or a bound below it, and the priority of each cost. `explain` finds them.
  /// Both are empty if there is no answer set.
  std::vector<std::int64_t> optimum;
  std::vector<std::int64_t> priorities;
};

/// The constraints that deny a premise.
struct Denial {
  std::vector<grounder::ast::Statement> statements;
  /// For a premise of literals: the body of each statement.
  std::vector<std::vector<GroundLiteral>> bodies;
  /// The atoms that the premise has without `not`, and all of its atoms.
  std::vector<Symbol> positive_atoms;
  std::vector<Symbol> atoms;
};

/// Throws an `InputError` for anything but ground literals of predicates that the program has.
Denial deny(const Premise& premise, const grounder::ast::Program& program, Environment& environment);

}  // namespace hexane::analysis
