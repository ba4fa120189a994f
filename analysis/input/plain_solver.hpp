#pragma once

#include <cstdint>
#include <vector>

#include "analysis/input/domain.hpp"
#include "grounder/ground.hpp"
#include "hex/search/unit.hpp"
#include "hex/search/verification.hpp"

namespace hexane::analysis {

/// Looks for one answer set of a program whose input is plain facts. Unlike an ordinary run, it can be given
/// a limit of effort, and it knows the atoms that are not shown.
class PlainSolver {
 public:
  PlainSolver(const grounder::ast::Program& program, std::vector<Symbol> more_facts,
              Environment& environment);
  PlainSolver(grounder::GroundProgram program, Environment& environment);

  solver::Outcome solve(std::uint64_t effort = solver::Solver::kUnlimited) {
    return unit_.solver().solve({}, effort);
  }

  std::size_t largest_shortage() { return unit_.solver().counting().largest_shortage(); }

  // After a solution.
  /// Throws a `hex::VerificationError` unless it is an answer set by the definition.
  void verify(hex::SourceRegistry& sources) { hex::verify_solution(unit_, sources); }
  std::vector<Symbol> shown_symbols();
  /// Sorted.
  std::vector<Symbol> true_atoms();

  const grounder::GroundProgram& program() const { return program_; }
  std::uint32_t rule_count() const { return program_.rules.size(); }
  /// Of grounding and solving so far, in propagations.
  std::uint64_t effort() const;

 private:
  grounder::SymbolTable& symbols_;
  grounder::GroundProgram program_;
  hex::Unit unit_;
};

}  // namespace hexane::analysis
