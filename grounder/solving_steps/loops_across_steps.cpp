#include "grounder/solving_steps/loops_across_steps.hpp"

#include <algorithm>
#include <ranges>
#include <set>

namespace hexane::grounder {
namespace {

/// Calls `visit` with a head, an atom that it needs, and the origin.
template <typename Visit>
void for_each_need(const GroundProgram& program, std::uint32_t first_rule, std::size_t first_call,
                   const Visit& visit) {
  std::set<Literal> replacements;
  for (const SourceCall& call : program.calls | std::views::drop(first_call)) {
    for (const SourceCall::Output& output : call.outputs) {
      replacements.insert(output.replacement);
      std::ranges::for_each(call.input_atoms, [&](const NamedLiteral& input) {
        visit(output.replacement, input.literal, call.origin);
      });
    }
  }
  for (std::uint32_t index = first_rule; index < program.rules.size(); ++index) {
    const Rule rule = program.rules[index];
    for (const Literal head : rule.head) {
      for (const Literal part : rule.body) {
        if (part.is_positive() || replacements.contains(~part)) {
          visit(head, part, rule.origin);
        }
      }
    }
  }
}

}  // namespace

std::optional<Origin> LoopsAcrossSteps::add_step(const GroundProgram& program, std::uint32_t first_rule,
                                                 std::size_t first_call, const AtomHistory& history) {
  const auto for_each = [&](const auto& visit) { for_each_need(program, first_rule, first_call, visit); };
  may_rest_on_external_.resize(program.atom_count);
  const auto& externals = history.externals();
  std::for_each(externals.lower_bound(Literal::positive(history.first_new())), externals.end(),
                [&](const auto& external) { may_rest_on_external_[external.first.variable()] = true; });
  bool rests_on_external = false;
  for_each([&](Literal, Literal needed, Origin) {
    rests_on_external |= may_rest_on_external_[needed.variable()];
  });
  if (!rests_on_external) {
    return std::nullopt;
  }
  const std::size_t earlier_count = earlier_.size();
  for_each([&](Literal head, Literal needed, Origin) {
    may_rest_on_external_[head.variable()] = true;
    earlier_.emplace_back(head.variable(), needed.variable());
  });
  if (history.reopened().empty()) {
    return std::nullopt;
  }
  const std::vector<std::uint32_t> component =
      solver::strong_components(program.atom_count, earlier_).of_node;
  std::set<std::uint32_t> earlier_loops;
  for (const auto& [head, needed] : std::span(earlier_).first(earlier_count)) {
    if (component[head] == component[needed]) {
      earlier_loops.insert(component[head]);
    }
  }
  std::optional<Origin> culprit;
  for_each([&](Literal head, Literal needed, Origin origin) {
    const std::uint32_t loop = component[head.variable()];
    if (history.reopened().contains(head) && loop == component[needed.variable()] &&
        earlier_loops.contains(loop)) {
      culprit = origin;
    }
  });
  return culprit;
}

}  // namespace hexane::grounder
