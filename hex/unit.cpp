#include "hex/unit.hpp"

#include <utility>

#include "hex/compatibility_check.hpp"

namespace hexane::hex {

Unit::Unit(const grounder::GroundProgram& program, SourceRegistry& sources, const solver::Options& options,
           grounder::Tracing tracing)
    : program_(program), solver_(options) {
  grounder::Encoding encoding = grounder::encode(program, solver_, tracing);
  image_ = std::move(encoding.image);
  selectors_ = std::move(encoding.selectors);

  std::vector<grounder::CallLiterals> calls;
  for (const grounder::SourceCall& call : program.calls) {
    grounder::CallLiterals literals{.call = static_cast<std::uint32_t>(calls.size())};
    for (const grounder::NamedLiteral& input : call.input_atoms) {
      literals.inputs.push_back(image(input.literal));
    }
    for (const grounder::SourceCall::Output& output : call.outputs) {
      literals.outputs.push_back(image(output.replacement));
    }
    calls.push_back(std::move(literals));
  }
  CompatibilityCheck::attach(solver_, std::move(calls), program, sources);

  // The FLP check: the tester's guesses about the sources on a subset are verified in the same way.
  for (auto& [check, calls_on_cycles] : encoding.minimality_checks) {
    CompatibilityCheck::attach(check->tester(), std::move(calls_on_cycles), program, sources);
    solver_.add_propagator(std::move(check));
  }
}

}  // namespace hexane::hex
