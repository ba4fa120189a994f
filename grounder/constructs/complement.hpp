#pragma once

#include <unordered_map>

#include "grounder/instantiate/database.hpp"

namespace hexane::grounder {

/// Gives literals for "this literal is false", to build a formula that is monotone in them.
///
/// `not a` is judged in the answer set alone. That is wrong inside a recursive formula that is not convex,
/// which must see a as false on a subset without it. There a gets a twin a' by saturation (Alviano, Faber
/// and Gebser), where r is the formula:
///
///     a' :- not a.      a' :- r.      a | a' :- not not r.
class Complement {
 public:
  Complement(Database& database, bool saturates) : database_(database), saturates_(saturates) {}

  bool saturates() const { return saturates_; }
  Literal of(Literal literal);

  /// The literal to use for the formula that was built from these complements.
  Literal close(Literal formula);

 private:
  Literal twin_of(Literal atom);

  Database& database_;
  bool saturates_;
  Literal formula_ = kFalse;  // r, made with the first twin
  std::unordered_map<solver::Variable, Literal> known_;
};

}  // namespace hexane::grounder
