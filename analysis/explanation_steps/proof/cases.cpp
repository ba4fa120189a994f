#include "analysis/explanation_steps/proof/cases.hpp"

namespace hexane::analysis::steps {

namespace {

/// The open atoms, with those first that a rule chooses.
std::vector<Node> candidates_for_cases(const Deduction& deduction) {
  const InstanceGraph& graph = deduction.trail().graph();
  std::vector<Node> atoms;
  for (Node node = 1; node < graph.nodes().size(); ++node) {
    const Proposition& proposition = graph.nodes()[node];
    if (proposition.kind == Proposition::Kind::kAtom && !proposition.is_given &&
        deduction.trail().is_open(Literal::positive(node))) {
      atoms.push_back(node);
    }
  }
  std::ranges::stable_partition(atoms, [&](Node atom) {
    return std::ranges::any_of(deduction.supports(atom), [&](InstanceId instance) {
      return graph.instances()[instance].is_choice() || graph.heads(instance).size() > 1;
    });
  });
  return atoms;
}

}  // namespace

std::optional<InferenceId> refute_by_cases(Deduction& deduction, Proof& proof) {
  // In a larger graph, a pass for loops in every case would use up the effort.
  constexpr std::size_t kMaxInstancesForLoops = 5000;
  constexpr auto kBoth = Deduction::Direction::kBoth;
  const Trail& trail = deduction.trail();
  const bool checks_loops = trail.graph().instances().size() <= kMaxInstancesForLoops;
  const std::vector<Node> atoms = candidates_for_cases(deduction);
  for (Trail::Time before = 0; before != trail.now();) {
    before = trail.now();
    for (std::size_t position = 0; position < 2 * atoms.size(); ++position) {
      const Literal supposed(atoms[position / 2], position % 2 == 0);
      if (!trail.is_open(supposed)) {
        continue;
      }
      const Trail::Time start = trail.now();
      deduction.add(supposed, {Cause::Kind::kSupposed});
      const bool is_refuted = !deduction.propagate(kBoth, checks_loops);
      const InferenceId contradiction = is_refuted ? proof.add_conflict() : 0;
      if (is_refuted && !proof[contradiction].supposition) {
        return contradiction;
      }
      deduction.return_to(start);
      proof.forget_from(start);
      if (is_refuted) {
        deduction.add(~supposed, {Cause::Kind::kCase, contradiction});
        if (!deduction.propagate(kBoth)) {
          return proof.add_conflict();
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace hexane::analysis::steps
