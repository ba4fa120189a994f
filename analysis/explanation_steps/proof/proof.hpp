#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "analysis/explanation_steps/proof/deduction.hpp"

namespace hexane::analysis::steps {

using InferenceId = std::uint32_t;

struct Premise {
  static constexpr InstanceId kNoInstance = ~InstanceId{0};

  InferenceId inference = 0;
  /// The instance that it keeps from deriving an atom, if that is what it is for.
  InstanceId blocked = kNoInstance;
};

struct Inference {
  Literal literal;
  Cause cause;
  std::vector<Premise> premises;
  /// If the literal is in conflict with an earlier one, the inference of that.
  std::optional<InferenceId> opposite;
  /// The start of the case that it depends on.
  std::optional<InferenceId> supposition;

  bool is_contradiction() const { return opposite.has_value(); }
};

/// Copies conclusions from a trail, with all that they rest on, so that they outlast a change of the trail.
/// An inference comes after its premises.
class Proof {
 public:
  explicit Proof(const Deduction& deduction)
      : deduction_(deduction), trail_(deduction.trail()), graph_(trail_.graph()) {}

  /// Takes a literal of the trail.
  InferenceId add(Literal literal);
  InferenceId add_conflict();
  /// Call it when the trail returns to that time.
  void forget_from(Trail::Time time);

  const Deduction& deduction() const { return deduction_; }
  const Inference& operator[](InferenceId inference) const { return inferences_[inference]; }
  /// All that `last` rests on, and then itself. Those of one case are together.
  std::vector<InferenceId> in_reading_order(InferenceId last) const;

 private:
  using Reasons = std::vector<std::pair<Literal, InstanceId>>;

  Reasons reasons_for(const Trail::Entry& entry, Trail::Time time) const;
  void add_blockers(Node atom, InstanceId exception, Trail::Time time, Reasons& reasons) const;
  void add_loop_blockers(const std::vector<Node>& loop, Trail::Time time, Reasons& reasons) const;
  void add_tuple_reasons(const Trail::Entry& entry, Trail::Time time, Reasons& reasons) const;
  void add_tally_reasons(Literal aggregate, std::vector<Truth> assumed, Trail::Time time,
                         Reasons& reasons) const;
  void add_all(const Reasons& reasons);
  InferenceId add_inference(const Trail::Entry& entry, const Reasons& reasons);
  std::vector<InferenceId> parts_of(InferenceId number) const;

  const Deduction& deduction_;
  const Trail& trail_;
  const InstanceGraph& graph_;
  std::vector<Inference> inferences_;
  std::map<Trail::Time, InferenceId> by_time_;
};

}  // namespace hexane::analysis::steps
