#pragma once

#include <cstdint>
#include <vector>

#include "grounder/completion/encoding.hpp"
#include "hex/sources/registry.hpp"

namespace hexane::hex {

/// The paper's learning function for one call: turns what a source answered into nogoods.
///
/// The plain nogood says that this input never goes with the opposite output. The source's properties take
/// literals out of it, and each one taken out doubles the inputs that it covers.
class LearningFunction {
 public:
  LearningFunction(const grounder::SourceCall& call, const SourceRegistry& sources);

  /// Adds the nogoods that need no call: a functional source has at most one output.
  void learn_in_advance(const grounder::CallLiterals& literals, solver::Solver& solver) const;

  /// The nogood for an output that has `value` under the solver's assignment of all inputs.
  std::vector<solver::Literal> nogood(const grounder::CallLiterals& literals, std::size_t output, bool value,
                                      const solver::Assignment& assignment) const;

 private:
  bool is_functional_;
  std::vector<Influence> influences_;  // by input atom
  /// The input atoms that can matter: by output for a tuple-level linear source, and else one list for all.
  std::vector<std::vector<std::uint32_t>> relevant_;
};

}  // namespace hexane::hex
