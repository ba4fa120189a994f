#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "analysis/input/environment.hpp"
#include "analysis/queries/witness.hpp"
#include "solver/support/pace.hpp"

namespace hexane::analysis {

/// A subprogram that is grounded for the atoms of a query, with those that are no facts as its input
/// literals.
class SubprogramSolver {
 public:
  using Atoms = std::span<const hex::InputAtom>;

  struct Finding {
    bool has_witness = false;
    /// For a witness, where it works too; otherwise the reason why there is none.
    std::optional<hex::Certificate> certificate;
  };

  SubprogramSolver(const grounder::ast::Program& program, Atoms atoms, Environment& environment);
  /// For a program that is ground already. Its inputs are the `atoms` that are no facts.
  SubprogramSolver(grounder::GroundProgram program, Atoms atoms, Environment& environment);

  /// Whether it was made for these atoms, whatever their values.
  bool is_for(Atoms atoms) const;
  grounder::Literal literal_of(grounder::Symbol atom) const;
  /// Looks for an optimal answer set that has all literals of one of the `goals`.
  Finding find_witness(Atoms atoms, const std::vector<std::vector<grounder::Literal>>& goals);

 private:
  std::vector<solver::Literal> inputs_for(const hex::Unit& unit, Atoms atoms, solver::Literals goal) const;
  void add_blamed(Atoms atoms, std::vector<solver::Literal>& conditions) const;
  void improve_witness(solver::Literals inputs);
  bool has_optimal_witness(Atoms atoms, solver::Literals goal);

  Environment& environment_;
  std::vector<hex::InputAtom> atoms_;
  /// By input of the program: its place among the atoms.
  std::vector<std::size_t> positions_;
  grounder::GroundProgram program_;
  hex::Unit unit_;
  WitnessGeneraliser generaliser_;
  solver::LocalSearch local_search_;
  solver::Pace local_search_pace_;
  std::map<grounder::Symbol, grounder::Literal> literals_;
  /// Its solutions are the optimal answer sets for the values in `atoms_`.
  std::optional<hex::Unit> optimal_;
};

}  // namespace hexane::analysis
