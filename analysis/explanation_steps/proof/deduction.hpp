#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <set>
#include <vector>

#include "analysis/explanation_steps/proof/trail.hpp"

namespace hexane::analysis::steps {

/// Draws conclusions that hold in every answer set, in the order in which a person would: first from bodies
/// to heads, and only then back from what must not happen. The solver is far faster, but its conclusions are
/// about variables of its own.
///
/// A fact is unknown until it is given with `give`. The graph must not grow meanwhile.
class Deduction {
 public:
  enum class Direction : bool { kForwards, kBoth };

  /// What a source said, and the literals that this rests on.
  struct SourceAnswer {
    bool holds = false;
    std::vector<Literal> inputs;
    std::shared_ptr<const hex::Answer> answer;
  };

  explicit Deduction(const InstanceGraph& graph);

  /// Gives the facts that `is_chosen` accepts.
  void give(const std::function<bool(Symbol)>& is_chosen);
  /// From now on, it uses only these rules, apart from those that prepare the facts. The heads of the others
  /// may be true or not.
  void confine_to(const std::set<Location>& rules);
  bool may_use(InstanceId instance) const { return is_excluded_.empty() || !is_excluded_[instance]; }
  /// Whether it may conclude from the instances that could derive an atom.
  bool knows_supports(Node atom) const {
    return graph_.nodes()[atom].has_all_supports &&
           (is_excluded_.empty() ||
            std::ranges::all_of(supports_[atom], [&](InstanceId one) { return may_use(one); }));
  }
  /// From now on, conclusions are about one answer set: its false atoms are given, and its choices are made.
  void follow(const std::function<bool(Symbol)>& is_in_answer_set);
  void add(Literal literal, Cause cause) { trail_.add(literal, cause); }
  /// Returns false at a conflict. Spends effort.
  bool propagate(Direction direction, bool checks_loops = true);
  /// Requires that all was propagated at that time.
  void return_to(Trail::Time time);

  const Trail& trail() const { return trail_; }
  /// The instances that have an atom in their head.
  std::span<const InstanceId> supports(Node atom) const { return supports_[atom]; }
  /// Those that have a node anywhere.
  std::vector<InstanceId> instances_with(Node node) const;
  /// The atoms of a loop, or the edges of a cycle.
  const std::vector<Node>& loop(std::uint32_t number) const { return loops_[number]; }
  const SourceAnswer& answer(std::uint32_t number) const { return answers_[number]; }

 private:
  /// Instances and nodes that wait for a look, each once.
  class Agenda {
   public:
    explicit Agenda(std::size_t size) : is_waiting_(size) {}
    bool is_empty() const { return waiting_.empty(); }
    void push(std::uint32_t item);
    std::uint32_t next() const { return waiting_.front(); }
    std::uint32_t pop();

   private:
    std::deque<std::uint32_t> waiting_;
    std::vector<bool> is_waiting_;
  };

  void schedule(std::uint32_t item);
  void schedule_news();
  void step_back();
  void visit(std::uint32_t item, Direction direction);
  void visit_instance(InstanceId instance, Direction direction);
  void visit_atom(Node atom, Direction direction);
  void visit_aggregate(Node node, Direction direction);
  void force_tuple(Node node, std::uint32_t tuple, bool counts);
  void visit_source(Node node);
  bool rule_out_loops();
  bool rule_out_clashes();
  void rule_out_last_of(std::vector<Node> clash);

  /// Nodes and then instances are numbered together.
  std::uint32_t item_of(InstanceId instance) const { return node_count_ + instance; }

  const InstanceGraph& graph_;
  Effort& effort_;
  std::uint32_t node_count_;
  Trail trail_;
  solver::JaggedArray<InstanceId> supports_;  // by node
  solver::JaggedArray<std::uint32_t> users_;  // by node: the items that have it
  Agenda forwards_;
  Agenda backwards_;
  Trail::Time scheduled_ = 0;
  bool follows_answer_set_ = false;
  std::vector<bool> is_excluded_;  // by instance, if any is
  std::map<const grounder::ConstraintKind*, std::vector<Node>> other_constraints_;
  std::vector<std::vector<Node>> loops_;
  std::vector<SourceAnswer> answers_;
};

}  // namespace hexane::analysis::steps
