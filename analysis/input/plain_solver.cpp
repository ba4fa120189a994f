#include "analysis/input/plain_solver.hpp"

#include <algorithm>

#include "analysis/grounding/guided_sources.hpp"
#include "grounder/output/shown.hpp"

namespace hexane::analysis {

namespace {

grounder::GroundProgram ground_with_facts(const grounder::ast::Program& program, std::vector<Symbol> facts,
                                          Environment& environment) {
  const grounder::GroundingOptions options{.given_facts = std::move(facts)};
  GuidedSources source_access(program, options, environment);
  return grounder::ground(program, environment.context, source_access, options);
}

}  // namespace

PlainSolver::PlainSolver(const grounder::ast::Program& program, std::vector<Symbol> more_facts,
                         Environment& environment)
    : PlainSolver(ground_with_facts(program, std::move(more_facts), environment), environment) {}

PlainSolver::PlainSolver(grounder::GroundProgram program, Environment& environment)
    : symbols_(environment.context.symbols),
      program_(std::move(program)),
      unit_(program_, environment.sources, environment.options) {}

std::vector<Symbol> PlainSolver::shown_symbols() {
  std::vector<Symbol> shown;
  grounder::for_each_shown(program_, [&](const grounder::ShownSymbol& symbol) {
    if (unit_.holds(symbol.literal)) {
      shown.push_back(symbol.as_term(symbols_));
    }
  });
  return shown;
}

std::vector<Symbol> PlainSolver::true_atoms() {
  std::vector<Symbol> atoms;
  grounder::for_each_atom(
      program_, symbols_, [](grounder::Signature) { return true; },
      [&](Symbol atom, grounder::Literal literal) {
        if (unit_.holds(literal)) {
          atoms.push_back(atom);
        }
      });
  std::ranges::sort(atoms);
  return atoms;
}

std::uint64_t PlainSolver::effort() const {
  constexpr std::uint64_t kPerRuleOrAtom = 5;
  std::uint64_t size = program_.rules.size();
  std::ranges::for_each(program_.extensions, [&](const grounder::Extension& atoms) { size += atoms.size; });
  return kPerRuleOrAtom * size + unit_.solver().propagations();
}

}  // namespace hexane::analysis
