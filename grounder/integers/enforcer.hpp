#pragma once

#include <map>
#include <set>
#include <vector>

#include "grounder/constraints/constraint.hpp"
#include "grounder/integers/encoder.hpp"
#include "solver/definitions.hpp"

namespace hexane::grounder::integers {

/// The integer variables of one solver: their constraints, their costs, and their values in a solution.
class IntegerEnforcer final : public Enforcer {
 public:
  /// `least_range` widens the range of the variables that are in no product.
  IntegerEnforcer(solver::Solver& solver, const SymbolTable& symbols, Weight least_range = 0)
      : solver_(solver), symbols_(symbols), encoder_(solver, symbols), least_range_(least_range) {}

  void add(const Instance& instance) override;
  void end_step() override;

  /// Whether each assignment is an answer of its own. It is not if the program has only `&diff`.
  bool has_assignments() const { return has_assignments_; }
  /// Whether one answer set can be several solutions of the solver.
  bool has_own_choices() const { return encoder_.has_own_choices(); }

  /// Those of totals do not count.
  bool has_variables() const { return !variables_.empty(); }
  bool has_variable(Symbol name) const { return positions_.contains(name); }
  /// Adds the costs at a priority to those that literals have there. At priority 0, `minimised` is a cost
  /// too, unless it is none.
  void add_costs(std::int64_t priority, Symbol minimised, solver::LinearSum& sum);
  /// For the solver's open scope.
  void require_at_most(Symbol variable, Weight most);
  /// Throws an `InputError` if the solution has come so far that only the range keeps a cost from falling.
  void refuse_unbounded_costs() const;

  /// Of all variables, in the solver's solution.
  Values values() const;
  /// Those that are printed, in the order of their names.
  std::vector<NamedValue> shown_values() const;

 private:
  struct Pending {
    Atom atom;
    Instance instance;
  };
  struct Variable {
    Symbol name;
    solver::View view;
    Weight range = 0;
    bool has_domain = false;
    /// Those of the differences that have it.
    std::vector<Literal> conditions;
  };
  struct Cost {
    std::int64_t priority = 0;
    Polynomial sum;
    Literal condition;
    Location location;
    Symbol name;
    /// Made at the first request.
    std::optional<Encoder::Linear> linear;
  };

  void add_indicators();
  void add_variables();
  void note_uses(const Pending& one);
  bool is_shown(const Variable& variable) const;
  std::vector<Weight> values_by_view() const;

  solver::Solver& solver_;
  const SymbolTable& symbols_;
  Encoder encoder_;
  Weight least_range_;
  std::vector<Pending> pending_;
  std::vector<Variable> variables_;
  std::map<Symbol, std::size_t> positions_;
  std::vector<Cost> costs_;
  /// Each is as low as the costs like it, with the place that says so.
  std::map<solver::View, Location> minimised_;
  std::optional<std::set<std::pair<Symbol, Weight>>> shown_;
  bool has_assignments_ = false;
  Weight largest_number_ = 0;
};

}  // namespace hexane::grounder::integers
