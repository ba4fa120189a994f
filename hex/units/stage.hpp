#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "grounder/ground.hpp"
#include "hex/search/advice.hpp"
#include "hex/search/unit.hpp"
#include "hex/units/evaluation_graph.hpp"

namespace hexane::hex {

/// Costs by priority, the highest first. A priority that is missing costs nothing.
using Costs = std::map<std::int64_t, solver::Weight, std::greater<>>;

/// The most that an answer set may cost.
struct CostLimit {
  /// The priorities seen so far. Each grounding may bring more.
  std::set<std::int64_t, std::greater<>> priorities;
  /// By position among the priorities, as the user gives it.
  std::vector<solver::Weight> initial;
  std::optional<Costs> best;
  /// Whether an answer set must cost less than `best`.
  bool is_strict = false;
};

struct UnitStatistics {
  double grounding_seconds = 0;
  double analysis_seconds = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t reasons_pushed = 0;
  /// Of all groundings.
  std::uint64_t atoms = 0;
  std::uint64_t rules = 0;
  /// Of the solvers that have ended.
  solver::Statistics search;
};

/// What the stages of one run share.
struct StageContext {
  const EvaluationGraph& graph;
  SourceRegistry& sources;
  solver::Options options;
  UnitStatistics& statistics;
  /// Those that count even while no grounding has them.
  std::set<std::int64_t, std::greater<>> priorities;
  HeuristicOptions heuristics;
};

/// Evaluates one unit, again and again, on the answer sets of the stage before it.
///
/// This class grounds the unit anew each time, with those atoms as facts. A subclass can keep its grounding,
/// and give reasons: the paper's inconsistency handler.
class Stage {
 public:
  Stage(std::size_t unit, StageContext& context) : unit_(context.graph.units()[unit]), context_(context) {}
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() { discard(); }

  // Each of these returns whether it has found an answer set.

  /// Starts on the answer set that `previous` has now. The first stage has none before it.
  virtual bool find_first(const Stage* previous);
  bool find_next();
  /// Like `find_next`, and also skips all that violate a nogood which the current one violates.
  bool reject(solver::Literals nogood);
  /// Starts again on the same input, after constraints were added.
  bool start_over();

  /// Queues a nogood for the next search.
  void teach(solver::Literals nogood) { solver_unit().solver().learn(nogood); }

  /// After a search has failed: true literals of the previous stage's solver that leave no answer set.
  virtual std::optional<std::vector<solver::Literal>> reason() { return std::nullopt; }
  /// After `reason` has given one: others that cost little.
  virtual std::vector<std::vector<solver::Literal>> similar_reasons() { return {}; }

  /// Applies a limit now, and at each grounding to come. It must outlive the stage, and only ever fall.
  void limit_costs(CostLimit& limit);
  /// Of the current answer set.
  Costs costs() const;

  Unit& solver_unit() { return *solver_unit_; }
  const Unit& solver_unit() const { return *solver_unit_; }
  /// The atoms that it passes on, with the solver's literals.
  const std::vector<grounder::NamedLiteral>& outputs() const { return outputs_; }
  /// Changes whenever the outputs do.
  std::uint64_t grounding_count() const { return grounding_count_; }
  /// Whether its grounding serves other inputs too, so that a nogood is worth giving to it.
  bool is_general() const { return is_general_; }
  /// A literal of the solver that says "this input needs atoms that the grounding lacks". It is assumed
  /// false.
  solver::Literal stand_in() const { return stand_in_; }

 protected:
  grounder::GroundProgram ground_with_facts_of(const Stage* previous);
  /// Makes a new solver, which has no inputs yet.
  void load(grounder::GroundProgram program, bool is_general, grounder::Literal stand_in = grounder::kFalse);

  const EvaluationUnit& unit_;
  StageContext& context_;
  std::vector<solver::Literal> inputs_;
  /// Whether the last search ended on a conflict, and so the solver has something to blame.
  bool is_refuted_ = false;

 private:
  bool note(solver::Outcome outcome);
  void apply_cost_limit();
  void discard();

  grounder::GroundProgram program_;
  std::optional<Unit> solver_unit_;
  std::vector<grounder::NamedLiteral> outputs_;
  std::uint64_t grounding_count_ = 0;
  bool is_general_ = false;
  solver::Literal stand_in_ = solver::kFalse;
  CostLimit* cost_limit_ = nullptr;
};

}  // namespace hexane::hex
