#include "analysis/grounding/domain_grounding.hpp"

#include <algorithm>

#include "grounder/ground.hpp"

namespace hexane::analysis {

grounder::GroundProgram ground_for_domain(const OpenProgram& open, Environment& environment) {
  grounder::GroundingOptions options;
  std::ranges::transform(open.domain.atoms(), std::back_inserter(options.open_atoms), &DomainAtom::atom);
  return grounder::ground(open.program, environment.context, environment.sources, options);
}

std::uint64_t steps_for_given_input(const OpenProgram& open, Environment& environment) {
  grounder::ast::Program program = open.program;
  for (const DomainAtom& input : open.domain.atoms()) {
    if (input.is_given) {
      program.facts.push_back({input.atom, input.location});
    }
  }
  const std::uint64_t before = environment.context.steps_left;
  grounder::ground(std::move(program), environment.context, environment.sources,
                   {.consumer = [](const grounder::RuleList&) {}});
  return before - environment.context.steps_left;
}

}  // namespace hexane::analysis
