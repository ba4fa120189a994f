#include "analysis/explanation_steps/proof/source_calls.hpp"

namespace hexane::analysis::steps {

namespace {

constexpr std::uint64_t kEffortPerCall = 2000;

/// Calls the source with each open atom set against `claim`. If the claim holds even so, it always does.
std::optional<Deduction::SourceAnswer> test_claim(const GroundSource& source, bool claim,
                                                  const Trail& trail) {
  Setting& setting = trail.graph().setting();
  const hex::Use& use = setting.sources[source.written->use];
  Deduction::SourceAnswer result{claim};
  std::vector<hex::InputAtom> atoms;
  for (const Node node : *source.read) {
    const Proposition& input = trail.graph().nodes()[node];
    const auto [may_add, may_remove] = use.influence(source.inputs, input.atom, setting.symbols);
    const bool harms_if_true = claim ? may_remove : may_add;
    const bool harms_if_false = claim ? may_add : may_remove;
    const Literal literal = Literal::positive(node).with_sign(trail.holds(Literal::positive(node)));
    if (trail.is_open(literal) && harms_if_true && harms_if_false) {
      return std::nullopt;
    }
    const bool is_true = trail.is_open(literal) ? harms_if_true : literal.is_positive();
    if (is_true ? harms_if_false : harms_if_true) {
      result.inputs.push_back(literal);
    }
    atoms.push_back(
        {input.atom, is_true ? Truth::kYes : Truth::kNo, is_true && input.status == Status::kCertain});
  }
  setting.effort.spend(kEffortPerCall);
  try {
    result.answer = setting.sources.call(use, source.inputs, atoms);
  } catch (const grounder::InputError&) {
    return std::nullopt;  // no answer set needs this input, or the solver would have reported it
  } catch (const solver::Interrupted&) {
    return std::nullopt;
  }
  return result.answer->truth_of(source.outputs) == (claim ? Truth::kYes : Truth::kNo) ? std::optional(result)
                                                                                       : std::nullopt;
}

}  // namespace

std::optional<Deduction::SourceAnswer> call_source(Node node, const Trail& trail) {
  const GroundSource& source = trail.graph().source(node);
  trail.graph().setting().effort.spend(source.read->size());
  std::optional<Deduction::SourceAnswer> answer = test_claim(source, true, trail);
  return answer ? answer : test_claim(source, false, trail);
}

}  // namespace hexane::analysis::steps
