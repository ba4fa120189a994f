#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>
#include <unordered_set>
#include <utility>
#include <vector>

#include "hex/learning/learning_function.hpp"
#include "solver/definitions.hpp"
#include "solver/support/pace.hpp"

namespace hexane::hex {

using grounder::kNoRow;
using grounder::Row;
using solver::Literal;

namespace {

/// The rows are in the order of the call's outputs.
grounder::TupleSet outputs_of(const SolverCall& call) {
  grounder::TupleSet outputs(call.use.output_arity);
  std::ranges::for_each(call.ground.outputs, [&](const auto& output) { outputs.insert(output.tuple); });
  return outputs;
}

/// The same input gives the same output.
class InputOutput final : public LearningFunction {
 public:
  explicit InputOutput(const SolverCall& call) : call_(call) {}

  void refine(Lesson& lesson) override {
    lesson.inputs.resize(call_.atoms.size());
    std::iota(lesson.inputs.begin(), lesson.inputs.end(), 0);
  }

 private:
  const SolverCall& call_;
};

/// Only the input atoms with the output as their arguments matter.
class Linearity final : public LearningFunction {
 public:
  explicit Linearity(const SolverCall& call) : inputs_(call.ground.outputs.size()) {
    const grounder::TupleSet outputs = outputs_of(call);
    for (std::uint32_t input = 0; input < call.atoms.size(); ++input) {
      const Tuple arguments = call.sources.context().symbols.arguments(call.atoms[input].atom);
      if (const Row output = arguments.size() == outputs.arity() ? outputs.find(arguments) : kNoRow;
          output != kNoRow) {
        inputs_[output].push_back(input);
      }
    }
  }

  void refine(Lesson& lesson) override { lesson.inputs = inputs_[lesson.output]; }

 private:
  std::vector<std::vector<std::uint32_t>> inputs_;  // by output
};

/// An atom is needed only if changing it could change the output.
class Monotonicity final : public LearningFunction {
 public:
  explicit Monotonicity(const SolverCall& call) : call_(call) {
    for (const InputAtom& input : call.atoms) {
      influences_.push_back(
          call.use.influence(call.ground.inputs, input.atom, call.sources.context().symbols));
    }
  }

  void refine(Lesson& lesson) override {
    std::erase_if(lesson.inputs, [&](std::uint32_t input) {
      const bool agrees = (call_.atoms[input].truth == Truth::kYes) == lesson.value;
      return agrees ? !influences_[input].may_add : !influences_[input].may_remove;
    });
  }

 private:
  const SolverCall& call_;
  std::vector<Influence> influences_;  // by input atom
};

/// At most one output is true.
class Functionality final : public LearningFunction {
 public:
  explicit Functionality(const SolverCall& call) : call_(call) {}

  void prepare(solver::Solver& solver) override {
    std::vector<solver::WeightedLiteral> outputs;
    std::ranges::transform(call_.literals.outputs, std::back_inserter(outputs),
                           [](Literal output) { return solver::WeightedLiteral{output}; });
    solver::require_at_most(solver, solver::kTrue, std::move(outputs), 1);
  }

 private:
  const SolverCall& call_;
};

/// Passes on the nogoods that the source gives.
class SourceNogoods final : public LearningFunction {
 public:
  explicit SourceNogoods(const SolverCall& call) : call_(call), outputs_(outputs_of(call)) {
    std::ranges::for_each(call.atoms, [&](const InputAtom& input) { atoms_.insert({&input.atom, 1}); });
  }

  bool observe(const Answer& answer, solver::Solver& solver) override {
    bool has_taught = false;
    for (const SourceNogood& nogood : answer.nogoods()) {
      if (!translate(nogood) || taught_.contains(literals_)) {
        continue;
      }
      has_taught = true;
      // One that is remembered is never taught again, so the solver must keep it.
      if (taught_.size() < kMaxRemembered + kRememberedPerOutput * outputs_.size()) {
        taught_.insert(literals_);
        SourceStatistics::add(call_.use.statistics->nogoods, 1U);
        solver.learn_for_good(literals_);
      } else {
        call_.teach(literals_, solver);
      }
    }
    return has_taught;
  }

 private:
  static constexpr std::size_t kMaxRemembered = 20'000;
  static constexpr std::size_t kRememberedPerOutput = 4;

  struct Hash {
    std::size_t operator()(const std::vector<Literal>& literals) const {
      std::uint64_t hash = 0;
      std::ranges::for_each(literals,
                            [&](Literal literal) { hash = solver::hash_combine(hash, literal.index()); });
      return hash;
    }
  };

  /// Into `literals_`. A nogood about something that this call does not have is dropped: shortening it would
  /// be wrong.
  bool translate(const SourceNogood& nogood) {
    literals_.clear();
    for (const auto& [atom, sign] : nogood.atoms) {
      const Row input = atoms_.find({&atom, 1});
      if (input == kNoRow && !is_of_input_predicate(atom)) {
        return false;
      }
      literals_.push_back((input == kNoRow ? solver::kFalse : call_.literals.inputs[input]).with_sign(sign));
    }
    for (const auto& [tuple, sign] : nogood.outputs) {
      const Row output =
          tuple.size() == outputs_.arity() ? outputs_.find({tuple.data(), tuple.size()}) : kNoRow;
      if (output == kNoRow) {
        return false;
      }
      literals_.push_back(call_.literals.outputs[output].with_sign(sign));
    }
    std::ranges::sort(literals_);
    return true;
  }

  bool is_of_input_predicate(Symbol atom) const {
    const Symbol name =
        Symbol::constant(call_.sources.context().symbols.name(atom)).negated_if(atom.is_negated());
    for (std::size_t position = 0; position < call_.ground.inputs.size(); ++position) {
      if (call_.use.declaration().is_predicate(position) && call_.ground.inputs[position] == name) {
        return true;
      }
    }
    return false;
  }

  const SolverCall& call_;
  grounder::TupleSet atoms_{1};
  grounder::TupleSet outputs_;
  std::vector<Literal> literals_;
  std::unordered_set<std::vector<Literal>, Hash> taught_;
};

/// Takes out the atoms that the source, asked with them unknown, turns out not to need. It tries halves
/// first, as QuickXplain does, so a short nogood costs few calls.
class Minimisation final : public LearningFunction {
 public:
  explicit Minimisation(const SolverCall& call) : call_(call) {}

  void refine(Lesson& lesson) override {
    std::erase_if(lesson.inputs, [&](std::uint32_t input) {
      return call_.atoms[input].truth == Truth::kUnknown ||
             call_.literals.inputs[input].variable() == solver::kTrue.variable();
    });
    const std::size_t size = lesson.inputs.size();
    if (size <= kShortEnough || !pace_.is_due()) {
      return;
    }
    atoms_ = call_.atoms;
    forget_what_is_not_needed(lesson.inputs, lesson);
    std::erase_if(lesson.inputs, [&](std::uint32_t input) { return atoms_[input].truth == Truth::kUnknown; });
    pace_.note(4 * lesson.inputs.size() <= 3 * size);
  }

 private:
  static constexpr std::size_t kShortEnough = 2;

  void forget_what_is_not_needed(std::span<const std::uint32_t> inputs, const Lesson& lesson) {
    std::ranges::for_each(inputs, [&](std::uint32_t input) { atoms_[input].truth = Truth::kUnknown; });
    if (call_.ask(atoms_)->truth_of(call_.ground.outputs[lesson.output].tuple) ==
        (lesson.value ? Truth::kYes : Truth::kNo)) {
      return;
    }
    std::ranges::for_each(inputs,
                          [&](std::uint32_t input) { atoms_[input].truth = call_.atoms[input].truth; });
    if (inputs.size() > 1) {
      forget_what_is_not_needed(inputs.first(inputs.size() / 2), lesson);
      forget_what_is_not_needed(inputs.subspan(inputs.size() / 2), lesson);
    }
  }

  const SolverCall& call_;
  solver::Pace pace_;
  std::vector<InputAtom> atoms_;
};

}  // namespace

std::vector<std::unique_ptr<LearningFunction>> learning_functions_for(const SolverCall& call) {
  const Learning& is_on = call.sources.options().learning;
  const Properties& promised = call.use.properties;
  std::vector<std::unique_ptr<LearningFunction>> functions;
  if (is_on.linearity && promised.is_tuple_level_linear) {
    functions.push_back(std::make_unique<Linearity>(call));
  } else {
    functions.push_back(std::make_unique<InputOutput>(call));
  }
  if (is_on.monotonicity) {
    functions.push_back(std::make_unique<Monotonicity>(call));
  }
  if (is_on.functionality && promised.is_functional) {
    functions.push_back(std::make_unique<Functionality>(call));
  }
  if (is_on.source_nogoods) {
    functions.push_back(call.use.declaration().certifies ? make_circuit_learning(call)
                                                         : std::make_unique<SourceNogoods>(call));
  }
  if (is_on.partial_evaluation && promised.gives_partial_answers) {
    functions.push_back(std::make_unique<Minimisation>(call));
  }
  return functions;
}

}  // namespace hexane::hex
