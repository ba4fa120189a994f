#pragma once

#include <cstdint>
#include <optional>
#include <ostream>
#include <span>
#include <utility>
#include <vector>

#include "solver/core/weight_constraints.hpp"
#include "solver/preprocess/problem.hpp"
#include "solver/proof/derivation.hpp"
#include "solver/support/line_writer.hpp"

namespace hexane::solver {

/// Writes down why a solver may add and learn what it does, in the format of docs/proofs.md. It only listens,
/// so the search is the same without it.
///
/// An *axiom* is checked against the program's rules, a *definition* gives a new variable its meaning, and a
/// *lemma* follows from the steps before it. A variable without a definition counts as false. That suits a
/// switch which only serves to find solutions, since all that rests on it then holds trivially.
class Proof {
 public:
  using Terms = std::span<const WeightedLiteral>;

  explicit Proof(std::ostream& out) : out_(out) {}
  Proof(const Proof&) = delete;
  Proof& operator=(const Proof&) = delete;
  virtual ~Proof() = default;

  // The frame.

  /// Starts a refutation, and defines the problem's variables. `atoms` has the number in the ground program
  /// for the first of them, or 0 for one that is not there. Until `rename`, literals are the problem's.
  virtual void begin(Problem& problem, std::vector<std::uint32_t> atoms);
  /// Lets the checker find the equivalences that follow from the steps so far.
  virtual void merge();
  /// From now on, literals are the solver's. `images` has one for each of the problem's variables.
  void rename(Literals images);
  /// Follows a refutation about costs. What comes next refutes that a subset of the atoms would do.
  void answer(std::span<const Variable> atoms);
  /// Follows the last refutation.
  virtual void end();

  // Axioms.

  /// `nogood` ends in one of the `unfounded` atoms, whose rules its other literals block. With a `level`,
  /// these are also the reason for all of the atoms to be false on it.
  ProofStep loop(Literals nogood, std::span<const Variable> unfounded, std::optional<Level> level = {});
  /// The conditions of these edges, by their position in the program, are a nogood.
  ProofStep cycle(std::span<const std::uint32_t> edges);
  /// `guard` says that a solution costs less than the optimum at this level.
  void define_cheaper(Literal guard, std::size_t level);
  /// The optimum costs at most `value` at this level. So a solution with the level's guard costs less, or, if
  /// the earlier levels are settled, any that is of interest costs no more.
  ProofStep bound(std::size_t level, Weight value, bool is_strict);

  // Definitions.

  void define_conjunction(Literal output, Literals inputs);
  Definition define_threshold(Literal output, Terms terms, Weight bound);

  // Lemmas.

  /// It propagates to a conflict, or to a violation of `sum`. The conflict needs only the variables of
  /// `hints`.
  virtual ProofStep lemma(Literals nogood, std::span<const Multiple> sum = {}, Literals hints = {});
  /// Where `condition` is true, the weights of the true terms sum to at most the capacity.
  ProofStep inequality(Literal condition, Terms terms, Weight capacity, const Derivation& why);
  /// Each member propagates the complements of the later ones, where the `conditions` are true.
  ProofStep at_most_one(Literals members, Literals conditions = {});
  /// Notes the step that implies a weight constraint.
  void note_source(WeightConstraintRef constraint, ProofStep step);
  /// The same constraint with just these weights, for use in sums.
  ProofStep restate(WeightConstraintRef constraint, Terms terms, Weight capacity);

  // What the checker need not keep.

  virtual void forget(ProofStep step);
  /// These follow from the steps so far, and must outlast them. Our checker keeps them by itself.
  virtual void keep_implied(Literals /*literals*/) {}
  /// It stays for sums, but is no longer propagated.
  ProofStep make_idle(ProofStep step);
  /// For the reason of a literal on that level.
  void forget_with_level(ProofStep step, Level level) { reasons_.emplace_back(level, step); }
  void backtrack(Level level);

 protected:
  ProofStep next_step() { return ProofStep{++last_step_}; }
  void name_atoms(std::vector<std::uint32_t> atoms);
  bool is_atom(Literal literal) const { return name_of(literal) < 2 * kDefined; }
  /// Requires the literal of an atom. The result has that one's number as its variable.
  Literal atom_of(Literal literal) const {
    return Literal::from_index(static_cast<std::uint32_t>(name_of(literal)));
  }
  LineWriter& out() { return out_; }

 private:
  /// The literal of an atom has its number as the variable. That of `x5` has `kDefined` + 5.
  using Name = std::uint64_t;
  static constexpr std::uint64_t kDefined = std::uint64_t{1} << 40U;
  static constexpr Name kFalseName = 2 * kDefined + 1;

  Name name_of(Literal literal) const {
    return (literal.variable() < names_.size() ? names_[literal.variable()] : kFalseName) ^
           (literal.index() & 1U);
  }
  void give_name(Literal literal, Name name);
  void write_name(Name name);
  void write_literals(Literals literals);
  /// The same without `kTrue`.
  void write_conditions(Literals literals);
  void write_sum(std::span<const Multiple> sum);
  ProofStep start_step(std::string_view kind);
  Name write_new_variable();
  std::pair<Name, Definition> write_threshold(Terms terms, Weight bound);
  ProofStep refute(Name violation, Literals literals, std::span<const Multiple> sum);

  LineWriter out_;
  bool has_begun_ = false;
  std::uint64_t last_step_ = 0;
  std::uint64_t defined_count_ = 0;
  std::vector<Name> names_;  // by variable
  std::vector<std::uint32_t> atoms_;
  std::vector<ProofStep> sources_;  // by weight constraint
  std::vector<std::pair<Level, ProofStep>> reasons_;
  /// They go into one line before the next step.
  std::vector<ProofStep> forgotten_;
};

}  // namespace hexane::solver
