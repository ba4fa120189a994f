#include "analysis/explain/verification.hpp"

#include <algorithm>
#include <iterator>
#include <set>

#include "analysis/grounding/budget.hpp"
#include "analysis/grounding/guided_sources.hpp"
#include "hex/proofs/proof_writer.hpp"
#include "hex/search/verification.hpp"

namespace hexane::analysis {
namespace {

/// The atoms that `literals` leave out are open or as given.
grounder::GroundProgram ground_with(const OpenProgram& open, const InputLiterals& literals, bool opens_others,
                                    Environment& environment, grounder::GroundingOptions options = {}) {
  const std::set<InputLiteral> fixed(literals.begin(), literals.end());
  for (const InputLiteral given : open.domain.input()) {
    if (opens_others && !fixed.contains(given) && !fixed.contains(~given)) {
      options.open_atoms.push_back(open.domain[given].atom);
    } else if (given.is_positive() != fixed.contains(~given)) {
      options.given_facts.push_back(open.domain[given].atom);
    }
  }
  GuidedSources source_access(open.program, options, environment);
  grounder::GroundProgram program =
      grounder::ground(open.program, environment.context, source_access, options);
  // The input decides an atom of the domain, whatever its `#external` says.
  std::erase_if(program.externals,
                [&](const auto& declared) { return open.domain.find(declared.atom.name).has_value(); });
  return program;
}

bool has_answer_set(const grounder::GroundProgram& program, Environment& environment) {
  hex::Unit unit(program, environment.sources,
                 {.stop = environment.options.stop, .techniques = {.equivalences = false}});
  if (unit.solver().solve() == solver::Outcome::kNoSolution) {
    return false;
  }
  hex::verify_solution(unit, environment.sources);
  return true;
}

}  // namespace

void verify_reason(const OpenProgram& open, const InputLiterals& reason, Environment& environment) {
  grounder::GroundProgram program;
  GroundingBudget budget(environment.context,
                         [&] { program = ground_with(open, reason, false, environment); });
  budget.covers([&] { program = ground_with(open, reason, true, environment); });
  if (has_answer_set(program, environment)) {
    throw hex::VerificationError("a reason failed its check: an input that matches it has an answer set");
  }
}

void prove_reason(const OpenProgram& open, const InputLiterals& reason, const std::filesystem::path& path,
                  Environment& environment) {
  grounder::GroundProgram program =
      ground_with(open, reason, true, environment, {.needs_all_instances = true});
  for (const grounder::NamedLiteral& input : std::exchange(program.inputs, {})) {
    program.rules.add({.is_choice = true, .head = {&input.literal, 1}});
  }
  if (!hex::prove(program, path, environment.sources, environment.options)) {
    throw hex::VerificationError("a reason failed its check: an input that matches it has an answer set");
  }
}

void verify_repair(const OpenProgram& open, const InputLiterals& reversed, Environment& environment) {
  InputLiterals changes;
  std::ranges::transform(reversed, std::back_inserter(changes), std::bit_not<>());
  if (!has_answer_set(ground_with(open, changes, false, environment), environment)) {
    throw hex::VerificationError("a repair failed its check: it leaves no answer set");
  }
}

}  // namespace hexane::analysis
