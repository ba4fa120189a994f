#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "solver/core/assignment.hpp"
#include "solver/techniques.hpp"

namespace hexane::solver {

enum class WeightConstraintRef : std::uint32_t {};

/// A weight constraint in which all literals but one weigh the same.
struct Cardinality {
  std::vector<Literal> literals;
  Weight weight = 1;
  std::optional<WeightedLiteral> heavy;
  Weight capacity = 0;
};

/// Constraints "the weights of the true literals sum to at most the capacity".
///
/// Each stands for exponentially many nogoods. One is spelled out only when conflict analysis asks for it.
class WeightConstraints {
 public:
  /// From now on, a reason has all true literals, not just enough of them.
  void give_full_reasons() { gives_full_reasons_ = true; }
  /// For eager techniques: a constraint of any length gets the treatment that pays only for long ones.
  void treat_all_as_long() { many_terms_ = sparseness_ = 0; }
  void add_variable() { list_of_.resize(list_of_.size() + 2, kNoList); }

  /// Requires the universal level, positive weights and distinct, unassigned variables. Call `imply` next.
  WeightConstraintRef add(std::span<WeightedLiteral> terms, Weight capacity);

  /// Requires the universal level. Call `imply` next.
  void reduce_capacity(WeightConstraintRef ref, Weight amount);

  /// Makes the literals false that no longer fit. Returns false if the capacity is exceeded already.
  bool imply(WeightConstraintRef ref, Assignment& assignment);

  /// Counts `literal`, which has become true. Returns false with a violated nogood in `conflict`.
  bool propagate(Literal literal, Assignment& assignment, std::vector<Literal>& conflict) {
    return list_of_[literal.index()] == kNoList || count(literal, assignment, conflict);
  }

  /// Forgets the counted literals that `assignment` has lost.
  void backtrack(const Assignment& assignment);

  /// Calls `visit`, while it returns true, with the literals that left no room for the false `term`.
  template <typename Visit>
  bool all_causes(std::uint32_t term, const Assignment& assignment, Visit&& visit) const {
    const Term& implied = terms_[term];
    return all_exceeding(implied.constraint, implied.weight, assignment.position(implied.literal), assignment,
                         visit);
  }

  /// Conflict analysis has resolved with the reason of `term`.
  void note_use(std::uint32_t term) { ++constraints_[terms_[term].constraint].uses; }
  /// The cardinality constraints that the last `conflicts` used so often that counters would pay. Counts anew
  /// from here.
  std::vector<WeightConstraintRef> find_busy(std::uint64_t conflicts, const Assignment& assignment,
                                             const Techniques& techniques);
  /// Requires the universal level. The constraint is not propagated any more.
  void detach(WeightConstraintRef ref);
  /// Requires the universal level and a cardinality constraint. Returns what is left of it.
  Cardinality remove(WeightConstraintRef ref, const Assignment& assignment);
  /// Requires the universal level. The unassigned literals of each constraint that has room for at most one.
  std::vector<std::vector<Literal>> exclusions(const Assignment& assignment) const;

  /// Calls `visit` with the terms, the heaviest first, and the capacity of each constraint that was ever
  /// added. One that is detached still holds.
  template <typename Visit>
  void for_each(const Visit& visit) const {
    std::vector<WeightedLiteral> terms;
    for (std::uint32_t index = 0; index < constraints_.size(); ++index) {
      const Weight capacity = read(WeightConstraintRef{index}, terms);
      visit(std::span<const WeightedLiteral>(terms), capacity);
    }
  }
  /// Puts those of one constraint into `terms`, and returns its capacity.
  Weight read(WeightConstraintRef ref, std::vector<WeightedLiteral>& terms) const {
    const auto index = static_cast<std::uint32_t>(ref);
    terms.clear();
    for (std::uint32_t term = constraints_[index].begin; term < constraints_[index].end; ++term) {
      terms.push_back({terms_[term].literal, terms_[term].weight});
    }
    return capacities_[index];
  }
  std::size_t term_count() const { return terms_.size(); }

 private:
  static constexpr std::uint32_t kNoList = ~0U;

  struct Term {
    Weight weight = 0;
    Literal literal;
    std::uint32_t constraint = 0;
  };
  /// The part of a constraint that counting reads.
  struct Counter {
    Weight slack = 0;        // the capacity less the counted weights
    Weight next_weight = 0;  // of the term at `settled`, or 0
  };
  /// Its terms are sorted by falling weight, so those that do not fit are a prefix.
  struct Constraint {
    Weight universal_slack = 0;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t settled = 0;  // the terms before this one are assigned
    /// With `lists_counted`, counted_[begin, counted_end) has the counted terms in order.
    std::uint32_t counted_end = 0;
    std::uint32_t uses = 0;
    bool is_cardinality = false;  // all weights but the first are equal
    bool lists_counted = false;
  };
  struct Occurrence {
    Weight weight;
    std::uint32_t constraint;
    std::uint32_t term;  // only with `lists_counted`, and else kNoList
  };
  struct Settlement {
    std::uint32_t constraint;
    std::uint32_t settled_before;
    std::uint32_t trail_size;
  };

  Cardinality open_part(const Constraint& constraint, const Assignment& assignment) const;
  /// The same as `all_exceeding` visits, without a pass over all terms.
  std::vector<Literal> heaviest_counted(const Constraint& constraint, Weight room, std::uint32_t position,
                                        const Assignment& assignment) const;
  bool count(Literal literal, Assignment& assignment, std::vector<Literal>& conflict);
  void imply_misfits(std::uint32_t constraint, Assignment& assignment);
  void settle(std::uint32_t constraint, std::uint32_t term);

  /// Visits literals that are true before `position` until they leave no room for `weight`.
  template <typename Visit>
  bool all_exceeding(std::uint32_t index, Weight weight, std::uint32_t position, const Assignment& assignment,
                     Visit& visit) const {
    const Constraint& constraint = constraints_[index];
    Weight room = constraint.universal_slack - weight;
    if (!constraint.is_cardinality && constraint.lists_counted && !gives_full_reasons_ &&
        (constraint.counted_end - constraint.begin) * sparseness_ < constraint.end - constraint.begin) {
      return std::ranges::all_of(heaviest_counted(constraint, room, position, assignment), std::ref(visit));
    }
    const std::uint32_t last = constraint.is_cardinality ? constraint.counted_end : constraint.end;
    const std::uint32_t full_end = gives_full_reasons_ ? last : 0;
    // Heavy literals first make the reason short. With equal weights, early ones make it jump far.
    for (std::uint32_t i = constraint.begin; room >= 0 || i < full_end; ++i) {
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

  bool gives_full_reasons_ = false;
  /// From this length on, a constraint lists its true terms.
  std::size_t many_terms_ = 2000;
  /// Sorting one true term takes about as long as passing over so many.
  std::uint64_t sparseness_ = 32;
  std::vector<Counter> counters_;  // by constraint
  std::vector<Constraint> constraints_;
  std::vector<Weight> capacities_;  // by constraint
  std::vector<Term> terms_;
  std::vector<std::uint32_t> counted_;
  std::vector<std::uint32_t> list_of_;  // by literal: its place in `occurrences_`
  std::vector<std::vector<Occurrence>> occurrences_;
  std::vector<Literal> counted_literals_;  // above the universal level
  std::vector<Settlement> settlements_;
};

}  // namespace hexane::solver
