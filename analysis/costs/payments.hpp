#pragma once

#include <set>
#include <vector>

#include "analysis/costs/markers.hpp"
#include "analysis/costs/payment.hpp"
#include "analysis/words/phrasebook.hpp"

namespace hexane::analysis {

/// Finds the instances of weak constraints that an answer set pays, by grounding them over its atoms. The
/// program itself stays as it is, and so does its search.
class Payments {
 public:
  /// It takes the weak constraints among the lowered `statements`.
  Payments(const std::vector<grounder::ast::Statement>& statements,
           const std::vector<grounder::ast::ConstantDefinition>& constants, Environment& environment);

  /// Whether the atoms of a predicate matter.
  bool reads(grounder::Signature predicate) const { return reads_all_ || predicates_.contains(predicate); }
  /// In the order of the text. It goes on after an interruption, and leaves out what costs nothing.
  std::vector<Payment> of(const std::vector<grounder::Symbol>& true_atoms, Phrasebook& phrasebook);

 private:
  Environment& environment_;
  Markers markers_;
  grounder::ast::Program rules_;
  std::set<grounder::Signature> predicates_;
  bool reads_all_ = false;
};

}  // namespace hexane::analysis
