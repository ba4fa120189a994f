#pragma once

#include <map>
#include <set>
#include <vector>

#include "analysis/costs/payment.hpp"
#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::analysis {

/// What some predicates should be in an answer set: these atoms true, and all others false.
class Target {
 public:
  /// Atoms of other predicates are ignored.
  Target(const std::set<grounder::Signature>& predicates, const std::vector<grounder::Symbol>& atoms,
         grounder::SymbolTable& symbols);

  bool covers(grounder::Signature predicate) const { return twins_.contains(predicate); }
  bool has(grounder::Symbol atom) const { return atoms_.contains(atom); }

  /// Leaves the program only the answer sets that agree.
  void require(grounder::ast::Program& program) const;
  /// Each atom that differs costs 1.
  void add_distance(grounder::ast::Program& program, std::int64_t priority) const;
  /// Lets each atom of the target be true without a rule, at a cost of 1. Returns a predicate that has those.
  grounder::Signature add_exceptions(grounder::ast::Program& program, std::int64_t priority) const;

  /// From the target to these true atoms.
  Difference change_to(const std::vector<grounder::Symbol>& atoms) const;

 private:
  /// Adds the facts of the twins, and returns a constraint for each way to differ. Its terms name the atom.
  std::vector<grounder::ast::Statement> differences(grounder::ast::Program& program) const;
  grounder::ast::Term any_atom(grounder::Signature predicate) const;
  grounder::ast::Term number(std::int64_t value) const {
    return grounder::ast::Term::of(symbols_.integer(value), {});
  }

  grounder::SymbolTable& symbols_;
  /// For each predicate, a hidden one whose facts are the target.
  std::map<grounder::Signature, grounder::Signature> twins_;
  std::set<grounder::Symbol> atoms_;
};

/// The symbols of `from` that `without` lacks, in the order of terms.
std::vector<grounder::Symbol> symbols_without(const std::vector<grounder::Symbol>& from,
                                              const std::vector<grounder::Symbol>& without,
                                              const grounder::SymbolTable& symbols);

}  // namespace hexane::analysis
