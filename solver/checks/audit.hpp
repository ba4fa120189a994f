#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <stop_token>
#include <string_view>
#include <vector>

#include "solver/core/implication_graph.hpp"
#include "solver/preprocess/problem.hpp"

namespace hexane::solver {

/// The solver has broken one of its own invariants.
class AuditFailure : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// Follows a solver in a test, and throws an `AuditFailure` at the very step that cuts off a known solution.
///
/// A known solution has values for only some variables. The others, such as bodies and counters, are defined
/// by constraints, so the audit finds their values by a unit propagation of its own. All that a sound solver
/// adds, learns or implies holds in some completion of the solution, so that propagation never fails.
///
/// A rewrite can also go wrong the other way, and let a solution in. So each solution that the solver finds
/// must satisfy the problem as it was before preprocessing.
class Audit {
 public:
  /// Says that some solution has all `literals`, until `expiry` is requested: an optimisation rightly
  /// excludes even the best solutions once it has found one of them.
  void add_known_solution(Literals literals, std::stop_token expiry = {});

  // Each of these hears of something that the solver takes to hold in every solution.
  void on_nogood(Literals nogood, std::string_view kind);
  void on_weight_constraint(WeightConstraintRef ref, std::vector<WeightedLiteral> terms, Weight capacity);
  void on_reduced_capacity(WeightConstraintRef ref, Weight amount);
  /// Hears of a part of the problem before preprocessing. A conjunction is a threshold too.
  void on_definition(Problem::Threshold definition) { definitions_.push_back(std::move(definition)); }

  /// Checks the reasons of the literals that were assigned since the last call.
  void on_propagation(ImplicationGraph& graph);
  void on_backtrack(const Assignment& assignment) { seen_ = std::min(seen_, assignment.size()); }
  /// Checks that the complete assignment satisfies all that the audit has heard of.
  void on_solution(const Assignment& assignment) const;

 private:
  /// The weights of the true terms sum to at most the capacity.
  struct Constraint {
    std::vector<WeightedLiteral> terms;
    Weight capacity = 0;
    std::string_view kind;
  };
  struct KnownSolution {
    bool has(Literal literal) const { return literal.index() < holds.size() && holds[literal.index()]; }
    void add(Literal literal);

    std::vector<bool> holds;  // by literal
    std::stop_token expiry;
    /// The constraints that values yet to be found could violate.
    std::vector<std::size_t> open;
  };

  void add(Constraint constraint);
  void propagate(KnownSolution& solution) const;
  /// Returns whether the constraint can no longer be violated.
  static bool propagate(const Constraint& constraint, KnownSolution& solution, bool& has_news);

  std::vector<Constraint> constraints_;
  /// The latest form of each.
  std::map<WeightConstraintRef, Constraint> weight_constraints_;
  std::vector<Problem::Threshold> definitions_;
  std::vector<KnownSolution> solutions_;
  std::uint32_t seen_ = 0;  // of the trail
};

}  // namespace hexane::solver
