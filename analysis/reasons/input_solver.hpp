#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/input/domain.hpp"
#include "analysis/reasons/justification.hpp"
#include "analysis/reasons/rule_blame.hpp"

namespace hexane::analysis {

/// Decides, again and again on one solver, whether some input with given literals has an answer set.
/// Literals for which the answer is no are an inconsistency reason.
class InputSolver {
 public:
  /// The inputs of `program` are the atoms of `domain`, in order.
  InputSolver(grounder::GroundProgram program, const Domain& domain, Environment& environment);
  /// For a program that `keep_relevant` has seen.
  InputSolver(grounder::GroundProgram program, Relevance relevance, const Domain& domain,
              Environment& environment);

  bool is_consistent(const InputLiterals& literals) { return solve(literals) == solver::Outcome::kSolution; }
  /// `guard` is one more literal of the solver to assume.
  solver::Outcome solve(const InputLiterals& literals, solver::Literal guard = solver::kTrue,
                        std::uint64_t effort = solver::Solver::kUnlimited);
  /// Where the effort does not suffice for a search, it spends as much on counting. It spends more if that
  /// has helped before, and counts ever more rarely if not.
  solver::Outcome solve_or_count(const InputLiterals& literals, std::uint64_t effort);
  /// For the one question that may have a large shortage: it counts thoroughly after a short search.
  solver::Outcome solve_counting_early(const InputLiterals& literals, std::uint64_t effort);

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

  /// A much smaller program with the same answers for the atoms of `reason`, if there is one.
  std::optional<grounder::GroundProgram> focused_on(const InputLiterals& reason) const;

  /// Reports ever fewer statements that refute `reason`; see `RuleBlame::find`.
  void blame_rules(const InputLiterals& reason, std::uint64_t effort, const RuleBlame::OnRules& on_rules);

  solver::Solver& solver() { return unit_.solver(); }
  const grounder::GroundProgram& program() const { return program_; }
  /// The solver's literal for one that matters.
  solver::Literal image(InputLiteral literal) const {
    return unit_.image(given(literal)).with_sign(literal.is_positive());
  }

 private:
  grounder::Literal given(InputLiteral literal) const { return program_.inputs[literal.variable()].literal; }

  Environment& environment_;
  grounder::GroundProgram program_;
  Relevance relevance_;
  hex::Unit unit_;
  std::optional<RuleBlame> rule_blame_;
  std::optional<Justification> justification_;
  std::uint64_t undecided_searches_ = 0;
  InputLiterals assumed_;
  std::vector<solver::Literal> images_;
};

}  // namespace hexane::analysis
