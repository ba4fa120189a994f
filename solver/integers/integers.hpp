#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "solver/integers/bound_reasons.hpp"
#include "solver/propagator.hpp"

namespace hexane::solver {

/// Integer variables, and constraints on them that literals switch on.
///
/// It keeps only bounds. A constraint whose condition is true tightens them, and one that they rule out makes
/// its condition false. The learned nogoods have only literals, so a schedule in milliseconds takes the same
/// search as one in minutes. A literal for `x >= 5` is made only when the search must decide on it.
///
/// Once the differences have nothing left to tighten, the lower bounds satisfy them all. So a program with
/// only differences needs no such decision.
///
/// integers.cpp adds constraints, propagation.cpp tightens bounds, and values.cpp finds the values.
class Integers final : public Propagator {
 public:
  /// For `Observer::on_clash`.
  using Name = std::uint32_t;

  explicit Integers(Solver& solver);

  // Building, outside a search.

  /// Requires `-kLargestValue <= low <= high <= kLargestValue`.
  View add_variable(Weight low, Weight high);
  /// The constraints from now on have this name.
  void use_name(Name name) { name_ = name; }
  /// While `condition` is true, the terms add up to at most `limit`. The weights may have any sign.
  void add_linear(Literal condition, std::vector<WeightedView> terms, WideWeight limit);
  void add_at_least(Literal condition, View view, Weight least) {
    add_linear(condition, {{-view}}, -WideWeight{least});
  }
  void add_product(View product, View left, View right);
  /// Each term stands for `view + weight`.
  void add_distinct(Literal condition, std::vector<WeightedView> terms);
  /// A literal that is true just if `view >= least`.
  Literal literal_for(View view, Weight least);
  /// The search tries low values of the view first.
  void prefer_low(View view) { prefers_high_[view.variable()] = view.is_negative(); }
  /// If on, each assignment is a solution of its own. Otherwise a solution just has some assignment.
  void list_all_values(bool is_on) { lists_all_values_ = is_on; }

  /// For so many conflicts, it suggests decisions as a dispatcher does: the variable that can be lowest goes
  /// next, and no further difference may push it up.
  void dispatch(std::uint64_t conflicts);

  const Bounds& bounds() const { return bounds_; }
  /// Those that start at a view, apart from the constant 0.
  std::span<const Difference> differences(View from) const { return differences_[from.index()]; }

  // For a solution.

  Weight value(View view) const;
  /// By view: the least values that are not negative, as far as the differences allow that. `kept` and the
  /// variables of other constraints keep their `value`.
  std::vector<Weight> least_values(std::span<const View> kept) const;

  void propagate(Solver& solver) override;
  void check(Solver& solver) override;
  std::vector<Literal> explain(Literal implied, std::uint32_t tag, const Assignment& assignment) override;
  Literal suggest_decision(const Assignment& assignment) override;
  void backtrack(const Assignment& assignment) override;

 private:
  using Time = Bounds::Time;
  static constexpr std::uint32_t kNone = ~0U;

  /// What a literal switches on: a difference, or else a constraint.
  struct Trigger {
    Weight weight = 0;
    View from;
    View to;
    std::uint32_t constraint = kNone;
    std::uint32_t next = kNone;
  };
  /// Once a view is at least `least`, the literal is false.
  struct Threshold {
    Weight least = 0;
    Literal literal;
  };
  /// Why a condition was made false: the bounds of two views reach `least`, or else a constraint fails.
  struct Refutation {
    Weight least = 0;
    View first;
    View second;
    std::uint32_t constraint = kNone;
    Time time = 0;
  };
  /// The state before a decision level.
  struct Mark {
    Time time = 0;
    std::uint32_t literals = 0;
    std::size_t refutations = 0;
  };
  /// First in, first out, and each item at most once.
  class Queue {
   public:
    bool is_empty() const { return next_ == items_.size(); }
    std::size_t size() const { return items_.size() - next_; }
    void push(std::uint32_t item);
    std::uint32_t pop();
    void clear();
    /// Once all that it has sorted are gone, it sorts those that have come since.
    void sort_round(const std::function<Weight(std::uint32_t)>& key);
    void grow() { is_waiting_.push_back(0); }

   private:
    std::vector<std::uint32_t> items_;
    std::size_t next_ = 0;
    std::size_t end_of_round_ = 0;
    std::vector<std::uint8_t> is_waiting_;
  };

  void add_difference(Literal condition, View from, View to, Weight weight);
  void add_threshold(Literal condition, View view, Weight least);
  void add_constraint(IntegerConstraint constraint);
  void add_trigger(Literal condition, Trigger trigger);
  void note_name(Literal condition, View changed);
  /// The same as `literal_for`, for a new one. It may be called during a search.
  Literal add_bound_literal(View view, Weight least);

  // Each of these returns false after it has reported a conflict.
  bool tighten();
  bool switch_on(const Trigger& trigger, Literal condition);
  bool raise(const Bounds::Change& change);
  bool follow(View view);
  bool propagate_linear(std::uint32_t number);
  bool propagate_product(std::uint32_t number);
  bool propagate_distinct(std::uint32_t number);
  bool fail(std::uint32_t constraint = kNone);

  void refute(Literal condition, Refutation refutation);
  std::vector<Name> names_in_reason(Name last);
  void tell_observer(Literals nogood, std::vector<Name> names) const;

  /// Of the variables that keep the preferred values from being a solution, an open one. It is 0 if there is
  /// none.
  View find_open_culprit();
  View find_open_variable();

  Solver& solver_;
  const Assignment& assignment_;
  Bounds bounds_;
  std::vector<IntegerConstraint> constraints_;
  BoundReasons reasons_{bounds_, constraints_};

  // By view.
  std::vector<std::vector<Difference>> differences_;
  std::vector<std::vector<Threshold>> thresholds_;  // sorted
  std::vector<std::vector<std::uint32_t>> readers_;

  std::vector<std::uint32_t> first_trigger_;  // by literal
  std::vector<Trigger> triggers_;
  /// Those that were added while their conditions were true.
  std::vector<std::pair<Trigger, Literal>> due_;
  std::map<std::pair<View, Weight>, Literal> bound_literals_;

  std::vector<Mark> marks_;  // by level, from the input level on
  std::uint32_t seen_ = 0;   // the literals before this position have been read
  std::vector<Refutation> refutations_;
  Queue changed_views_;
  Queue woken_constraints_;

  std::vector<bool> prefers_high_;        // by variable
  std::vector<std::uint32_t> decisions_;  // by variable
  bool lists_all_values_ = false;
  /// Whether a difference is about a sum such as `x + y`, which the lower bounds need not satisfy.
  bool has_sum_of_two_ = false;
  /// The variables before it are fixed.
  std::uint32_t first_open_ = 0;

  std::uint64_t end_of_dispatching_ = 0;  // in conflicts
  /// The variables that have not been dispatched, the next one last.
  std::optional<std::vector<View>> undispatched_;

  // Only for an observer.
  Name name_ = 0;
  std::map<std::pair<Literal, View>, Name> difference_names_;
  std::vector<Name> constraint_names_;
};

}  // namespace hexane::solver
