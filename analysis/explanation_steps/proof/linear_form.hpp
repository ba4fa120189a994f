#pragma once

#include <map>
#include <vector>

#include "analysis/explanation_steps/proof/deduction.hpp"
#include "solver/solver.hpp"

namespace hexane::analysis::steps {

/// The instances of a deduction as constraints of a solver, so that its counting applies to the user's own
/// rules.
///
/// The first variables are the nodes. Each nogood has a *selector*, an input that names its schema, and each
/// constraint of an aggregate has that aggregate's literal. What the facts alone decide is left out.
class LinearForm {
 public:
  /// Requires a deduction that has ended without a conflict. Spends effort.
  explicit LinearForm(const Deduction& deduction);

  solver::ImplicationGraph& graph() { return solver_.graph(); }
  bool is_inconsistent() const { return solver_.is_inconsistent(); }
  /// The selectors, and the conclusions of the deduction.
  Literals inputs() const { return inputs_; }

  bool is_node(Literal literal) const { return literal.variable() < graph_.nodes().size(); }
  /// Null for any other literal.
  const Schema* selected_by(Literal literal) const;
  /// The atom itself, or a guessed atom of the body or the tuple that it stands for. It may be none.
  Symbol atom_for(solver::Variable variable) const;
  /// Whether the facts alone make it true.
  bool is_settled(Literal literal) const {
    return trail_.holds(literal) && (graph_[literal].is_given || graph_[literal].status != Status::kPossible);
  }

 private:
  /// The aggregates of one rule that differ only in the value that they must equal.
  struct Family {
    std::vector<solver::WeightedLiteral> terms;
    /// By value: the literal that denies it.
    std::map<Symbol, Literal> denied;
    const GroundAggregate* member = nullptr;
  };

  Literal selector_of(const Schema& schema);
  Literal add_variable(Literals named_after);
  /// Without the literals that are settled. There is no value if one of their complements is.
  std::optional<std::vector<Literal>> unsettled(Literals conjunction) const;
  Literal conjunction(Literals literals);
  Literal tuple_literal(const std::vector<std::vector<Literal>>& conditions);
  void add_instance(InstanceId instance);
  void add_supports(Node atom);
  void add_aggregate(Node node);
  void require(Literal condition, std::vector<solver::WeightedLiteral> terms, Tally::Bound bound);
  void add_range(const Family& family);

  const Deduction& deduction_;
  const Trail& trail_ = deduction_.trail();
  const InstanceGraph& graph_ = trail_.graph();
  solver::Solver solver_;
  std::vector<Literal> inputs_;
  std::map<const Schema*, Literal> selectors_;
  std::map<Literal, const Schema*> schemas_;
  std::vector<Symbol> atoms_;  // by variable, after the nodes
  std::map<std::pair<const Aggregate*, Terms>, Family> families_;
  /// Two aggregates over the same tuples must share these.
  std::map<std::vector<Literal>, Literal> conjunctions_;
};

}  // namespace hexane::analysis::steps
