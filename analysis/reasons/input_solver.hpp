#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/domain.hpp"
#include "analysis/reasons/justification.hpp"

namespace hexane::analysis {

/// Decides, again and again on one solver, whether some input with given literals has an answer set.
/// Literals for which the answer is no are an inconsistency reason.
class InputSolver {
 public:
  /// The inputs of `program` are the atoms of `domain`, in order.
  InputSolver(grounder::GroundProgram program, const Domain& domain, Environment& environment);

  bool is_consistent(const InputLiterals& literals) { return solve(literals) == solver::Outcome::kSolution; }
  /// `guard` is one more literal of the solver to assume.
  solver::Outcome solve(const InputLiterals& literals, solver::Literal guard = solver::kTrue,
                        std::uint64_t effort = solver::Solver::kUnlimited);

  /// After "no": the literals that resolution at level 0 arrives at (the paper's Algorithm 2).
  InputLiterals blamed() const;

  /// After "yes": whether the input that was found has a literal that matters.
  bool holds(InputLiteral literal) const { return unit_.solver().assignment().is_true(image(literal)); }
  /// After "yes": literals of that input such that every input with them has an answer set.
  InputLiterals generalise();

  /// Whether the atom can affect consistency at all. Others are ignored wherever they are passed.
  bool matters(InputLiteral literal) const { return given(literal) != grounder::kFalse; }
  /// Of an atom that matters; see `Relevance::parts`.
  std::uint32_t part(InputLiteral literal) const { return relevance_.parts[given(literal).variable()]; }

  /// Makes the next search try these literals first.
  void prefer(const InputLiterals& literals);

  /// The source statements whose nogoods a refutation under `reason` uses, in the order of the text.
  std::vector<Location> blamed_rules(const InputLiterals& reason);

  solver::Solver& solver() { return unit_.solver(); }
  const grounder::GroundProgram& program() const { return program_; }
  /// The solver's literal for one that matters.
  solver::Literal image(InputLiteral literal) const { return image_in(unit_, literal); }

 private:
  grounder::Literal given(InputLiteral literal) const { return program_.inputs[literal.variable()].literal; }
  solver::Literal image_in(const hex::Unit& unit, InputLiteral literal) const {
    return unit.image(given(literal)).with_sign(literal.is_positive());
  }

  Environment& environment_;
  grounder::GroundProgram program_;
  Relevance relevance_;
  hex::Unit unit_;
  std::optional<hex::Unit> traced_unit_;
  std::optional<Justification> justification_;
  InputLiterals assumed_;
  std::vector<solver::Literal> images_;
};

}  // namespace hexane::analysis
