#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/explanation_steps/instances/instance_graph.hpp"

namespace hexane::analysis::steps {

/// Why a literal is concluded.
struct Cause {
  enum class Kind : std::uint8_t {
    kGiven,        ///< a fact, or what an answer set lacks
    kImpossible,   ///< the grounder has not made the atom
    kRule,         ///< instance `subject` would be violated otherwise
    kUnsupported,  ///< no instance that could derive the atom applies
    kOnlySupport,  ///< only instance `subject` can derive atom `detail`, which holds
    kLoop,         ///< the atoms of loop `subject` could only derive each other
    kClash,        ///< the constraints of clash `subject` cannot all be in force
    kTally,        ///< the aggregate's tuples decide it
    kTupleOff,     ///< tuple `detail` of aggregate `subject` must not count
    kTupleOn,      ///< it must count
    kSource,       ///< the source has been called
    kSupposed,     ///< it is the start of a case
    kCase,         ///< its opposite led to contradiction `subject` of the proof
  };

  Kind kind = Cause::Kind::kGiven;
  std::uint32_t subject = 0;
  std::uint32_t detail = 0;
};

/// The literals that are concluded so far, in order.
class Trail {
 public:
  struct Entry {
    Literal literal;
    Cause cause;
  };
  /// The number of entries before some point.
  using Time = std::uint32_t;
  static constexpr Time kNever = ~Time{0};

  explicit Trail(const InstanceGraph& graph) : graph_(graph), times_(2 * graph.nodes().size(), kNever) {
    add(solver::kTrue, {});
  }

  const InstanceGraph& graph() const { return graph_; }
  const std::vector<Entry>& entries() const { return entries_; }
  Time now() const { return static_cast<Time>(entries_.size()); }
  Time time_of(Literal literal) const { return times_[literal.index()]; }
  bool holds(Literal literal, Time before = kNever) const { return time_of(literal) < before; }
  bool is_open(Literal literal) const { return !holds(literal) && !holds(~literal); }
  /// A conclusion whose opposite is on the trail.
  const std::optional<Entry>& conflict() const { return conflict_; }

  void add(Literal literal, Cause cause) {
    if (conflict_ || holds(literal)) {
      return;
    }
    if (holds(~literal)) {
      conflict_ = {literal, cause};
      return;
    }
    times_[literal.index()] = now();
    entries_.push_back({literal, cause});
  }

  void return_to(Time time) {
    for (; now() > time; entries_.pop_back()) {
      times_[entries_.back().literal.index()] = kNever;
    }
    conflict_.reset();
  }

  /// The earliest literal that makes a conjunction false.
  std::optional<Literal> blocker(Literals conjunction, Time before = kNever) const {
    std::optional<Literal> earliest;
    for (const Literal literal : conjunction) {
      if (holds(~literal, before)) {
        earliest = ~literal;
        before = time_of(~literal);
      }
    }
    return earliest;
  }

  /// A literal that keeps an instance from deriving `atom`. A disjunction derives only its single true head.
  std::optional<Literal> blocker(InstanceId instance, Node atom, Time before = kNever) const {
    if (const std::optional<Literal> literal = blocker(graph_.body(instance), before)) {
      return literal;
    }
    const Literals heads = graph_.heads(instance);
    const auto rival = std::ranges::find_if(
        heads, [&](Literal head) { return head.variable() != atom && holds(head, before); });
    return rival == heads.end() ? std::nullopt : std::optional(*rival);
  }

 private:
  const InstanceGraph& graph_;
  std::vector<Time> times_;  // by literal
  std::vector<Entry> entries_;
  std::optional<Entry> conflict_;
};

/// For each tuple of an aggregate, whether it counts when just the literals hold that `holds` accepts.
template <typename Holds>
std::vector<Truth> tuple_truths(const GroundAggregate& aggregate, const Holds& holds) {
  const auto is_true = [&](Literals conjunction) { return std::ranges::all_of(conjunction, holds); };
  const auto is_false = [&](Literals conjunction) {
    return std::ranges::any_of(conjunction, [&](Literal literal) { return holds(~literal); });
  };
  std::vector<Truth> truths;
  for (const auto& conditions : aggregate.conditions) {
    if (std::ranges::any_of(conditions, is_true)) {
      truths.push_back(Truth::kYes);
    } else {
      truths.push_back(std::ranges::all_of(conditions, is_false) ? Truth::kNo : Truth::kUnknown);
    }
  }
  return truths;
}

}  // namespace hexane::analysis::steps
