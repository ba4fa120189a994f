#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/core/assignment.hpp"

namespace hexane::solver {

enum class WeightConstraintRef : std::uint32_t {};

/// Constraints "the weights of the true literals sum to at most the capacity".
///
/// Each stands for exponentially many nogoods. One is spelled out only when conflict analysis asks for it.
class WeightConstraints {
 public:
  void add_variable() { first_term_.resize(first_term_.size() + 2, kNoTerm); }

  /// Requires positive weights and distinct, unassigned variables. Call `imply` next.
  WeightConstraintRef add(std::vector<WeightedLiteral> terms, Weight capacity);

  /// Requires the universal level. Call `imply` next.
  void reduce_capacity(WeightConstraintRef ref, Weight amount);

  /// Makes the literals false that no longer fit. Returns false if the capacity is exceeded already.
  bool imply(WeightConstraintRef ref, Assignment& assignment);

  /// Counts `literal`, which has become true. Returns false with a violated nogood in `conflict`.
  bool propagate(Literal literal, Assignment& assignment, std::vector<Literal>& conflict) {
    const std::uint32_t term = first_term_[literal.index()];
    return term == kNoTerm || count(term, assignment, conflict);
  }

  /// Forgets the counted literals that `assignment` has lost.
  void backtrack(const Assignment& assignment);

  /// Calls `visit`, while it returns true, with the literals that left no room for the false `term`.
  template <typename Visit>
  bool all_causes(std::uint32_t term, const Assignment& assignment, Visit&& visit) const {
    const Term& implied = terms_[term];
    const Constraint& constraint = constraints_[implied.constraint];
    return all_exceeding(constraint, constraint.universal_slack - implied.weight,
                         assignment.position(implied.literal), assignment, visit);
  }

 private:
  static constexpr std::uint32_t kNoTerm = ~0U;

  struct Term {
    Weight weight = 0;
    Literal literal;
    std::uint32_t constraint = 0;
    std::uint32_t next_of_literal = kNoTerm;
  };
  /// Its terms are sorted by falling weight, so those that do not fit are a prefix.
  struct Constraint {
    Weight slack = 0;            // the capacity less the counted weights
    Weight universal_slack = 0;  // the same for the universal level alone
    Weight next_weight = 0;      // of the term at `settled`, or 0
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t settled = 0;      // the terms before this one are assigned
    std::uint32_t counted_end = 0;  // counted_[begin, counted_end) has the counted terms in order
    bool is_cardinality = false;    // all weights but the first are equal
  };
  struct Undo {
    std::uint32_t term;
    std::uint32_t settled;
  };

  bool count(std::uint32_t first_term, Assignment& assignment, std::vector<Literal>& conflict);
  void imply_misfits(Constraint& constraint, Assignment& assignment);
  void settle(Constraint& constraint, std::uint32_t term) const;

  /// Visits literals that are true before `position` until their weights exceed `room`.
  template <typename Visit>
  bool all_exceeding(const Constraint& constraint, Weight room, std::uint32_t position,
                     const Assignment& assignment, Visit& visit) const {
    // Heavy literals first make the reason short. With equal weights, early ones make it jump far.
    for (std::uint32_t i = constraint.begin; room >= 0; ++i) {
      assert(i < constraint.end);
      const Term& term = terms_[constraint.is_cardinality ? counted_[i] : i];
      if (assignment.is_true(term.literal) && assignment.position(term.literal) < position &&
          assignment.level(term.literal) != kUniversalLevel) {
        if (!visit(term.literal)) {
          return false;
        }
        room -= term.weight;
      }
    }
    return true;
  }

  std::vector<Constraint> constraints_;
  std::vector<Term> terms_;
  std::vector<std::uint32_t> counted_;
  std::vector<std::uint32_t> first_term_;  // by literal
  std::vector<Undo> undo_;
};

}  // namespace hexane::solver
