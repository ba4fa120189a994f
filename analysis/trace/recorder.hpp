#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "analysis/trace/catalogue.hpp"
#include "solver/observer.hpp"

namespace hexane::analysis {

struct ScriptedDecision {
  solver::Literal literal;
  grounder::Location location;
};

/// Ends a search that has had all the conflicts that were asked for.
class EnoughConflicts : public std::exception {};

/// Writes down what the solver does, and decides for it: the script first, then the first open variable of
/// `order`, as false.
class Recorder final : public solver::Observer {
 public:
  using Literal = solver::Literal;

  /// Variables that `order` lacks come after it. A `conflict_limit` of 0 is none.
  Recorder(Trace& trace, Catalogue& catalogue, std::vector<ScriptedDecision> script,
           std::vector<solver::Variable> order, std::uint64_t conflict_limit)
      : trace_(trace),
        catalogue_(catalogue),
        script_(std::move(script)),
        order_(std::move(order)),
        conflict_limit_(conflict_limit) {}

  /// Makes the decisions after the script. It gets the one that the recorder would make.
  using Chooser = std::function<Literal(const solver::Assignment&, Literal)>;
  void let_choose(Chooser chooser) { chooser_ = std::move(chooser); }

  Literal decide(solver::ImplicationGraph& graph) override;
  const solver::ConflictAnalysis::Learned& choose_cut(
      solver::ImplicationGraph& graph, const solver::ConflictAnalysis::Learned& first_uip) override;
  void on_conflict(solver::ImplicationGraph& graph, solver::Literals conflict,
                   const solver::ConflictAnalysis::Learned* learned) override;
  void on_backtrack(solver::ImplicationGraph& graph, solver::Level level) override;
  void on_solution(solver::ImplicationGraph& graph) override;
  void on_unfounded_set(solver::Literals atoms, solver::Literals causes) override;
  void on_clash(std::span<const std::uint32_t> names, solver::Literals conditions) override;

 private:
  /// Records what the trail has gained.
  void catch_up(solver::ImplicationGraph& graph);
  Trace::NogoodId identify(solver::Literals nogood);
  /// `tops` are in the order of the trail.
  Trace::Graph graph_of(const std::vector<Trace::Node>& tops, const solver::Assignment& assignment) const;
  Literal own_decision(const solver::ImplicationGraph& graph);
  void refuse_if_assigned(const ScriptedDecision& decision, const solver::Assignment& assignment) const;
  void note_learned(Trace::Conflict& conflict, const solver::ConflictAnalysis::Learned& learned);

  Trace& trace_;
  Catalogue& catalogue_;
  std::vector<ScriptedDecision> script_;
  std::size_t next_scripted_ = 0;
  std::vector<solver::Variable> order_;
  std::size_t next_in_order_ = 0;  // those before it are assigned
  std::uint64_t conflict_limit_;
  Chooser chooser_;
  solver::ConflictAnalysis::Learned cut_;
  /// The solver's, without its first literal, which is `kTrue`.
  std::vector<Trace::Node> trail_;
  std::map<std::vector<Literal>, Trace::NogoodId> known_;
  std::size_t labels_made_ = 0;
};

}  // namespace hexane::analysis
