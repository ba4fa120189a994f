#pragma once

#include <optional>
#include <vector>

#include "solver/counting/cliques.hpp"
#include "solver/counting/multipliers.hpp"
#include "solver/definitions.hpp"

namespace hexane::solver {

/// What a row of the relaxation says again.
struct RowOrigin {
  enum class Kind : std::uint8_t { kNogood, kWeightConstraint, kClique, kCosts };

  Kind kind = Kind::kNogood;
  WeightConstraintRef constraint{};
  Weight divisor = 1;
};

/// One of the inequalities that are added up.
struct Summand {
  Inequality inequality;
  /// It holds wherever these do. They are true under the inputs.
  std::vector<Literal> conditions;
  Weight multiplier = 1;
  RowOrigin origin;
};

/// A sum that holds in every solution, and that the inputs violate: more is needed than there is.
struct Shortage {
  std::vector<Summand> summands;
  Inequality sum;
};

/// In every solution, `scale` times the terms of some costs is at least `floor`.
struct CostBound {
  Weight scale = 1;
  LinearSum floor;
  /// What the costs are therefore at least, under the inputs.
  Weight lower = 0;
  std::vector<Summand> summands;
  /// For a proof: the steps whose sum says that about the floor.
  Multiples in_proof;
};

/// The constraints of a solver as linear inequalities, under some inputs: the *linear relaxation*.
///
/// Resolution needs exponential time to see that 8 nurses with 4 shifts each do not fit into 7 days with 4
/// places each. Adding up the 15 constraints gives 32 <= 28 at once.
///
/// Soundness: each row is a stored constraint, or one of those divided and rounded, or a clique together with
/// the literals that its proof by propagation used. So each holds in every solution, for every input, and so
/// does each `ExactSum` of them.
class Relaxation {
 public:
  enum class Rounding : bool { kNone, kDividesRows };

  struct Options {
    Rounding rounding = Rounding::kDividesRows;
    /// Whether a literal that fails is ruled out. In a small problem, that alone may refute it, without a
    /// sum.
    bool learns = true;
    /// Those for `bound`, if any.
    std::span<const WeightedLiteral> costs;
    /// The nogoods with these variables only repeat a weight constraint, in a form that is slow to add up.
    std::span<const Variable> ignored;
  };

  /// Requires the universal level, to which it returns in the end.
  Relaxation(ImplicationGraph& graph, Literals inputs, Work& work, const Options& options);

  /// About the least work that an attempt takes.
  static std::uint64_t least_work(const ImplicationGraph& graph);

  /// It prefers small multipliers. For a reader, it also waits until they are those that a person would take.
  std::optional<Shortage> find_shortage(bool is_for_reader = false);
  /// A bound above `known`, which it does not try to raise beyond `enough`.
  std::optional<CostBound> bound(const LinearSum& costs, Weight known, Weight enough);

  Probes& probes() { return probes_; }

 private:
  void read_constraints(Rounding rounding);
  bool is_open(Literal literal) const {
    return !assignment_.is_assigned(literal) && !is_ignored_[literal.variable()];
  }
  void add_weighted(Inequality row, WeightConstraintRef constraint, Rounding rounding);
  void add_row(const Inequality& row, RowOrigin origin);
  void add_nogood(Literals nogood);
  void add_cliques();
  void add_pairs();
  bool improve(MultiplierSearch& search);
  /// Without the conditions of cliques.
  std::optional<Inequality> add_up(const std::vector<Weight>& multipliers);
  std::optional<Shortage> with_conditions(const std::vector<Weight>& multipliers);

  ImplicationGraph& graph_;
  const Assignment& assignment_ = graph_.assignment();
  Work& work_;
  const std::uint64_t least_work_ = least_work(graph_);
  const std::uint64_t first_allowed_ = work_.allowed();
  Probes probes_;
  Cliques cliques_{probes_, assignment_, work_};
  ExactSum sum_{assignment_.variable_count()};
  std::vector<bool> is_ignored_ = std::vector<bool>(assignment_.variable_count());
  Rows rows_;
  std::vector<RowOrigin> origins_;  // by row
  bool has_all_cliques_ = false;
  /// The longer nogoods that have two open literals.
  std::vector<NogoodRef> shortened_;
  Inequality scratch_;
};

}  // namespace hexane::solver
