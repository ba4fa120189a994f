#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "solver/core/weight_constraints.hpp"
#include "solver/proof/derivation.hpp"

namespace hexane::solver {

class Solver;

/// Replaces cardinality constraints by nogoods over new variables, each of which says that at least so many
/// literals of a group are true.
///
/// A native constraint propagates faster, but its reasons name the very literals, so each combination must be
/// refuted by itself. A nogood with a counter refutes them all. The new variables are defined both ways, so
/// no solution is lost or doubled.
class Counters {
 public:
  explicit Counters(Solver& solver) : solver_(solver) {}

  /// Requires the universal level.
  void add(WeightConstraintRef ref, Cardinality constraint);
  /// Returns false if the constraint is not one of ours.
  bool reduce_capacity(WeightConstraintRef ref, Weight amount);
  std::span<const Variable> variables() const { return variables_; }

 private:
  struct Counter {
    Counter operator~() const { return {~literal, in_proof, !is_positive}; }
    /// What it says where it is true.
    Multiple meaning(Weight factor = 1) const { return {in_proof.where(is_positive), factor}; }

    Literal literal;
    Definition in_proof;
    bool is_positive = true;
  };
  /// The counters of one list of literals, by the begin and size of their group, and their count.
  using Tree = std::map<std::array<std::uint32_t, 3>, Counter>;
  using Entry = std::pair<const std::vector<Literal>, Tree>;

  void enforce(WeightConstraintRef ref, const Cardinality& constraint);
  Counter exceeds(const Cardinality& constraint, Weight capacity);
  Counter at_least(Entry& entry, std::uint32_t begin, std::uint32_t size, std::uint32_t count);
  Definition define_in_proof(Literal counter, Literals group, Weight count);

  Solver& solver_;
  std::map<WeightConstraintRef, Cardinality> constraints_;
  /// The first literal of a key is positive, so that "at most" and "at least" share their counters.
  std::map<std::vector<Literal>, Tree> trees_;
  std::vector<Variable> variables_;
};

}  // namespace hexane::solver
