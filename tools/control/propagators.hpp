#pragma once

#include <map>
#include <vector>

#include "analysis/explain/explain.hpp"
#include "hex/propagators/user_propagator.hpp"
#include "hex/search/answer_sets.hpp"

namespace hexane::tools {

class Control;
class PropagatorSetup;

class Propagator : public hex::UserPropagator {
 public:
  using UserPropagator::UserPropagator;

  /// Before each search.
  virtual void init(PropagatorSetup& setup) = 0;

  /// That of the file in which explanations cite its nogoods.
  std::string file_name() const { return "<propagator " + name + ">"; }
};

/// What a propagator's `init` works with. As an assignment, it has the literals that are fixed.
///
/// What it adds joins the program as ground rules. The functions that return a truth value return false once
/// it is known that there is no answer set.
class PropagatorSetup final : public hex::UserAssignment {
 public:
  using Weighted = std::vector<std::pair<hex::UserLiteral, std::int32_t>>;

  PropagatorSetup(Control& control, Propagator& propagator, const hex::Task& task);

  hex::UserLiteral size() override;
  std::optional<bool> value(hex::UserLiteral literal) override;
  solver::Level level(hex::UserLiteral /*literal*/) override { return 0; }
  solver::Level decision_level() const override { return 0; }
  bool has_conflict() const override { return has_conflict_; }
  bool is_total() override { return std::ssize(trail()) == size(); }
  hex::UserLiterals trail() override;
  std::size_t trail_size_at(solver::Level /*level*/) override { return trail().size(); }

  Propagator& propagator() const { return propagator_; }
  std::size_t thread_count() const { return task_.threads; }
  void set_watch(hex::UserLiteral literal, std::optional<std::size_t> thread, bool is_on);
  /// A new atom, which is free to be true or false.
  hex::UserLiteral add_literal();
  bool add_nogood(hex::UserLiterals nogood);
  /// Ties `literal` to whether the true `terms` reach `bound`, or are equal to it. With a positive
  /// `direction`, the literal only implies that, and with a negative one it only follows from it.
  bool add_weight_constraint(hex::UserLiteral literal, const Weighted& terms, std::int32_t bound,
                             int direction, bool needs_equality);
  void add_cost(hex::UserLiteral literal, std::int32_t weight, std::int32_t priority);
  /// Hands all additions to the solver, and finds what is fixed now.
  bool propagate();
  /// The first half of that.
  void add_to_program();

 private:
  struct Sum {
    grounder::Literal head;
    std::vector<grounder::Literal> literals;
    std::vector<solver::Weight> weights;
    solver::Weight bound = 0;
  };

  grounder::Literal literal_of(hex::UserLiteral literal);
  hex::UserLiteral at_least(const Weighted& terms, solver::Weight bound, solver::Weight factor);

  Control& control_;
  Propagator& propagator_;
  const hex::Task& task_;
  bool has_conflict_ = false;
  std::vector<hex::UserLiteral> trail_;

  // These wait for `add_to_program`.
  std::vector<grounder::Literal> free_atoms_;
  std::vector<std::vector<grounder::Literal>> nogoods_;
  std::set<hex::UserLiteral> units_;
  std::vector<Sum> sums_;
  std::vector<std::pair<std::int64_t, grounder::WeightedLiteral>> costs_;
};

/// A propagator's nogoods are known only once a search has asked for them. So this searches first, and then
/// explains the program with these as constraints.
analysis::Explanation explain_with_propagators(
    Control& control, const analysis::Question& question, analysis::ExplanationListener& listener,
    const std::function<analysis::Explanation(grounder::ast::Program, analysis::ExplanationListener&)>&
        explain);

}  // namespace hexane::tools
