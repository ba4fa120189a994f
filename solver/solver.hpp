#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <limits>
#include <memory>
#include <optional>
#include <random>
#include <stop_token>
#include <vector>

#include "solver/checks/audit.hpp"
#include "solver/core/implication_graph.hpp"
#include "solver/counting/counting.hpp"
#include "solver/invariants/invariants.hpp"
#include "solver/observer.hpp"
#include "solver/preprocess/stairs.hpp"
#include "solver/proof/derivation.hpp"
#include "solver/search/conflict_analysis.hpp"
#include "solver/search/counters.hpp"
#include "solver/search/domain_heuristic.hpp"
#include "solver/search/late_units.hpp"
#include "solver/search/phases.hpp"
#include "solver/search/preferred_decisions.hpp"
#include "solver/search/propagators.hpp"
#include "solver/search/schedule.hpp"
#include "solver/search/scope.hpp"
#include "solver/search/simplifier.hpp"
#include "solver/search/steering.hpp"
#include "solver/search/variable_order.hpp"
#include "solver/techniques.hpp"

namespace hexane::solver {

class Integers;
class Proof;

struct Options {
  /// Shuffles the first order of decisions; 0 keeps the order of the variables.
  std::uint32_t seed = 0;
  /// A request on this token makes the search throw `Interrupted`.
  std::stop_token stop;
  Techniques techniques;
  /// Start in the stable mode, not the focused one.
  bool starts_stable = false;
  Steering steering;
  /// It must outlive the solver.
  Observer* observer = nullptr;
  /// Whether an `Audit` follows each step, which is slow.
  bool is_audited = false;
  /// If set, it hears why each step holds. It must outlive the solver, which must open no scope.
  Proof* proof = nullptr;
};

struct Statistics {
  Statistics& operator+=(const Statistics& other) {
    decisions += other.decisions;
    conflicts += other.conflicts;
    restarts += other.restarts;
    return *this;
  }

  std::uint64_t decisions = 0;
  std::uint64_t conflicts = 0;
  std::uint64_t restarts = 0;
};

enum class Outcome : std::uint8_t { kSolution, kNoSolution, kOutOfEffort };

/// Conflict-driven nogood learning (CDNL).
///
/// A solver stays alive between calls. All that it learns holds for every input, and variables and
/// constraints can be added at any time outside a call.
///
/// Start with `search` in solver.cpp. The parts with a state of their own are classes in core/ and search/.
/// The other solver_*.cpp files add constraints, take in the propagators' nogoods, go on to the next
/// solution, and probe many inputs at once.
class Solver {
 public:
  static constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

  explicit Solver(Options options = {});
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() = default;

  // Building. Adding a constraint discards the current solution.

  /// Returns the new variable's positive literal. The first decision on it takes `first_sign`.
  Literal add_variable(bool first_sign = false);
  /// In a proof, it is a lemma that follows by propagation, or else from `sum`.
  void add_nogood(Literals nogood, std::span<const Multiple> sum = {});
  void add_nogood(std::initializer_list<Literal> nogood) { add_nogood(Literals(nogood)); }
  /// The same for a part of an axiom, a definition or an inequality that the proof has already.
  void add_known_nogood(Literals nogood);
  /// Requires positive weights, distinct variables, and a sum that fits `Weight`. In a proof, `source`
  /// implies it.
  WeightConstraintRef add_weight_constraint(std::vector<WeightedLiteral> terms, Weight capacity,
                                            ProofStep source = ProofStep::kNone);
  void reduce_capacity(WeightConstraintRef constraint, Weight amount, ProofStep source = ProofStep::kNone);
  /// Requires that it follows from the other constraints.
  void drop_weight_constraint(WeightConstraintRef constraint) { graph().weights().detach(constraint); }
  /// Replaces a cardinality constraint by `Counters`, once. The search does so by itself where that pays.
  void give_counters_to(WeightConstraintRef constraint);
  Stairs& stairs() { return stairs_; }
  /// The first call adds their propagator.
  Integers& integers();
  /// Null until then.
  const Integers* existing_integers() const { return integers_; }
  /// The search counts by itself once it has become long.
  Counting& counting() { return counting_; }
  /// The search asks `source` once it has become long, and again later.
  void take_conjectures_from(ConjectureSource source) {
    invariants_.take_conjectures_from(std::move(source));
  }
  /// Adds the conjectures that it can prove, and returns their number. The search does so by itself.
  std::size_t prove_invariants(std::uint64_t effort = kUnlimited) { return invariants_.prove(*this, effort); }
  /// Propagators run in the order in which they were added, so add cheap ones first.
  void add_propagator(std::unique_ptr<Propagator> propagator);
  /// Makes `literal` the next choice for its variable.
  void prefer(Literal literal) { phases_.prefer(literal); }
  /// Makes `signs`, by variable, the choices that the search starts from and returns to.
  void aim_at(const std::vector<bool>& signs);
  /// Until conflicts tell otherwise, variables of higher rank are decided first.
  void rank(Variable variable, double rank);
  /// Lets `advice` guide all decisions from now on, in the place of any earlier advice.
  void follow(std::vector<Advice> advice);
  /// Lets `revise` replace each decision by another unassigned literal. Null ends that.
  void revise_decisions_by(std::function<Literal(Literal)> revise) { revise_ = std::move(revise); }
  void steer(const Steering& steering) { options_.steering = steering; }
  /// Null without advice.
  DomainHeuristic* domain_heuristic() { return domain_heuristic_.get(); }

  // Scopes, with which one solver can serve many questions.

  /// Until the scope is closed, every call assumes `inputs` too. A request on `cancel` makes the search throw
  /// `Cancelled`.
  void open_scope(Literals inputs, std::stop_token cancel = {});
  /// Takes back what held only in the scope.
  void close_scope();
  /// Tunes the search for a problem that `extends` the one solved before, or for several that resemble it.
  void begin_step(bool extends);
  const Scope& scope() const { return scope_; }
  /// Adds a nogood that holds only in the open scope, or for good if there is none.
  void add_scoped_nogood(Literals nogood) { add_nogood(scope_.guarded(nogood)); }
  /// A new variable whose constraints apply only while it is true. Closing the scope makes it false.
  Literal add_switch() { return scope_.own(add_variable()); }

  // Solving.

  /// Looks for a complete assignment with all `inputs` that violates no nogood, for about `effort`
  /// propagations. A solution is then in `assignment()`; if there is none, see `blamed_inputs()`.
  Outcome solve(Literals inputs = {}, std::uint64_t effort = kUnlimited);

  /// The same, for so many conflicts.
  Outcome solve_briefly(Literals inputs, std::uint64_t conflicts);

  /// The same, but until it has had `patience` conflicts, the search decides `preferred` first, in order.
  Outcome solve_preferring(Literals inputs, Literals preferred, std::uint64_t patience);

  /// For each of the `candidates`, whether it has found a solution with `inputs`, all other candidates, and
  /// the opposite of that one. It does not search, and so may miss some.
  std::vector<bool> solve_without_each(Literals inputs, Literals candidates, std::uint64_t effort);
  /// Finds cores among `inputs` by propagation alone, in about one pass.
  std::vector<std::vector<Literal>> propagate_to_cores(Literals inputs);
  /// After a solution, finds one that this enumeration has not seen, by backtracking.
  Outcome next_solution();
  /// The same for solutions that differ on the variables in `projection`, which stays the same throughout.
  Outcome next_solution(const std::vector<bool>& projection);
  /// After a solution, learns a nogood that it violates, and goes on from there. An enumeration keeps its
  /// place.
  Outcome reject_solution(Literals nogood);
  /// After a solution, whether it is known without search that the enumeration has no other.
  bool is_last_solution() const { return assignment().current_level() <= kInputLevel; }

  /// After `solve` found no solution: some of its inputs that have none by themselves. During an enumeration,
  /// the literals that exclude the solutions seen so far may be among them.
  const std::vector<Literal>& blamed_inputs() const { return blamed_; }

  /// Whether it has found that no input has a solution.
  bool is_inconsistent() const { return is_inconsistent_; }
  const Assignment& assignment() const { return graph_.assignment(); }
  /// How much the variable has had to do with recent conflicts.
  double activity(Variable variable) const { return order_.activity(variable); }
  /// Null unless the options ask for it.
  Audit* audit() { return audit_.get(); }
  Proof* proof() const { return options_.proof; }
  /// Call it before an enumeration, which excludes solutions without a reason.
  void leave_proof() { options_.proof = nullptr; }
  const Options& options() const { return options_; }
  const Statistics& statistics() const { return statistics_; }
  std::uint64_t propagations() const { return graph_.propagations(); }
  const ImplicationGraph& implications() const { return graph_; }
  /// Discards the current solution.
  void return_to_universal_level();
  /// For driving the propagation by hand. It discards the current solution, and the caller must undo its own
  /// levels.
  ImplicationGraph& graph() {
    return_to_universal_level();
    return graph_;
  }

  // For propagators.

  /// From now on, the propagator hears with `tag` whether `literal` is true. Call it outside a search.
  void watch(Literal literal, Propagator& propagator, std::uint32_t tag) {
    propagators_.watches().add(literal, propagator, tag, graph().assignment());
  }
  /// Queues a nogood that holds in every solution. It may be violated, unit or neither.
  void learn(Literals nogood, ProofStep step = ProofStep::kNone) {
    propagators_.give(nogood, std::nullopt, step);
  }
  /// The same for a nogood that is never deleted, such as one that defines a new variable.
  void learn_for_good(Literals nogood) { propagators_.give(nogood, 0); }
  /// The same for a nogood whose glue is known.
  void learn(Literals nogood, std::uint32_t glue) { propagators_.give(nogood, glue); }
  /// The same for a nogood that is violated. It is analysed, and not stored.
  void fail(Literals nogood) { propagators_.give_conflict(nogood); }
  /// Like `learn`, but what the nogood implies is assigned at once, on the current level. Returns false if
  /// there is a conflict, which is resolved when the propagator has returned.
  bool learn_now(Literals nogood, bool is_for_good);
  /// Unit propagation. It returns the same.
  bool propagate_now();
  bool has_conflict() const { return has_conflict_ || propagators_.has_nogood(); }
  /// Assigns those of `literals` that are unassigned, because all `causes` are true. No nogood is stored.
  void imply(Literals literals, Literals causes);
  /// Assigns an unassigned literal. The propagator gives the causes if it is asked to explain `tag`.
  void imply(Literal literal, Propagator& propagator, std::uint32_t tag) {
    graph_.assignment().assign(literal, graph_.lazy_reasons().promise(propagator, tag, assignment()));
  }

 private:
  bool start(Literals inputs);
  /// Gives up after `effort` propagations, or after `conflicts`.
  Outcome search(std::uint64_t effort, std::uint64_t conflicts = kUnlimited);
  Outcome search_observed();
  bool assume_inputs();
  void check_limits() const;
  bool resolve_conflict();
  Literal choose_decision();
  void decide(Literal literal);
  void restart();
  void inprocess();
  void delete_nogoods();
  void forget_deleted_nogoods();
  /// Takes `blamed_` as the result of the call.
  void blame();
  /// Whether the propagators accept the complete assignment.
  bool is_solution();

  void leave_out_each(Literals candidates, std::size_t first, std::vector<bool>& has_solution,
                      std::uint64_t end);
  bool flip_decision(Level level);
  void backtrack(Level level);

  // Each of these returns false with a violated nogood in `conflict_`.
  bool propagate();
  bool propagate_units();
  bool integrate(Propagators::GivenNogood given);

  bool normalise(std::vector<Literal>& nogood) const;
  void backjump_and_assert(Literals nogood, Level level, std::uint32_t glue, ProofStep step);

  Options options_;
  ImplicationGraph graph_;
  std::unique_ptr<Audit> audit_;
  ConflictAnalysis analysis_{graph_, options_.techniques};
  VariableOrder order_{options_.techniques};
  Phases phases_;
  std::unique_ptr<DomainHeuristic> domain_heuristic_;
  Schedule schedule_{options_.techniques, options_.starts_stable};
  Counters counters_{*this};
  Invariants invariants_;
  Counting counting_{*this, counters_, options_.techniques};
  Stairs stairs_{*this};
  std::minstd_rand random_;
  Propagators propagators_;
  Integers* integers_ = nullptr;
  LateUnits late_units_;
  PreferredDecisions preferred_;
  Simplifier simplifier_{options_.techniques};

  Scope scope_;
  std::vector<Literal> inputs_;
  std::vector<Literal> blamed_;
  ProofStep blamed_step_ = ProofStep::kNone;
  std::vector<Literal> conflict_;
  std::vector<Literal> scratch_;
  bool is_inconsistent_ = false;  // for every input
  /// Whether `propagate_now` has left one in `conflict_`.
  bool has_conflict_ = false;
  std::function<Literal(Literal)> revise_;

  /// Enumeration keeps flipped decisions on the levels up to this one, so backjumps end here.
  Level floor_ = kUniversalLevel;

  Statistics statistics_;
  Statistics before_scope_;
};

}  // namespace hexane::solver
