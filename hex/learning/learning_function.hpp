#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "grounder/completion/translation.hpp"
#include "hex/sources/registry.hpp"

namespace hexane::hex {

/// A source with ground inputs, as one solver sees it.
struct SolverCall {
  /// Asks the source, `with` some values for the input atoms.
  std::shared_ptr<const Answer> ask(std::span<const InputAtom> with) const {
    return sources.call(use, ground.inputs, with, ground.outputs);
  }
  void teach(solver::Literals nogood, solver::Solver& solver) const {
    SourceStatistics::add(use.statistics->nogoods, 1U);
    solver.learn(nogood);
  }

  SourceRegistry& sources;
  const Use& use;
  const grounder::SourceCall& ground;
  grounder::CallLiterals literals;
  /// The input atoms, with the values of the latest query.
  std::vector<InputAtom> atoms;
};

/// An output has its value whenever these input atoms have theirs. It becomes a nogood.
struct Lesson {
  std::size_t output = 0;
  bool value = false;
  /// Positions in `SolverCall::atoms`. Each one fewer doubles the inputs that the nogood covers.
  std::vector<std::uint32_t> inputs;
  /// Literals of the solver that must hold as well.
  std::vector<solver::Literal> conditions;
};

/// One of the paper's learning functions, for one call.
class LearningFunction {
 public:
  LearningFunction() = default;
  LearningFunction(const LearningFunction&) = delete;
  LearningFunction& operator=(const LearningFunction&) = delete;
  virtual ~LearningFunction() = default;

  /// Adds the nogoods that need no call.
  virtual void prepare(solver::Solver& /*solver*/) {}
  /// Sees each new answer. Returns whether it has taught nogoods that may settle the outputs.
  virtual bool observe(const Answer& /*answer*/, solver::Solver& /*solver*/) { return false; }
  /// The first function fills in the lesson's inputs, and later ones take some out.
  virtual void refine(Lesson& /*lesson*/) {}
};

/// Replaces the inputs of a lesson by the source's certificate, whose gates become variables of the solver.
std::unique_ptr<LearningFunction> make_circuit_learning(const SolverCall& call);

/// Those that are switched on and that the source's properties allow, in the order in which to apply them.
std::vector<std::unique_ptr<LearningFunction>> learning_functions_for(const SolverCall& call);

}  // namespace hexane::hex
