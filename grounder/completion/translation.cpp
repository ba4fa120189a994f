#include "grounder/completion/translation.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "solver/loops/unfounded_sets.hpp"
#include "solver/proof/proof.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::grounder {

using solver::LoopProgram;
using Component = DependencyGraph::Component;

namespace {

/// Describes cyclic components to the solver, without what is false for every input.
class LoopTranslator {
 public:
  LoopTranslator(const GroundProgram& program, const DependencyGraph& graph,
                 const ClarkCompletion& completion, const solver::LiteralMap& image,
                 const solver::Solver& solver)
      : program_(program),
        graph_(graph),
        image_(image),
        solver_(solver),
        numbers_(program.atom_count, LoopProgram::kNoAtom) {
    std::vector<std::pair<Component, Literal>> atoms;
    for (solver::Variable variable = 1; variable < program.atom_count; ++variable) {
      const Literal atom = Literal::positive(variable);
      if (graph.component(atom) != DependencyGraph::kAcyclic && graph.replacement(atom) == nullptr &&
          !is_false(atom)) {
        atoms.emplace_back(graph.component(atom), atom);
      }
    }
    atoms_ = {graph.component_count(), atoms};
    std::vector<std::pair<Component, LoopSupport>> supports;
    for (const LoopSupport& support : completion.loop_supports) {
      if (!is_false(support.applies)) {
        supports.emplace_back(support.component, support);
      }
    }
    supports_ = {graph.component_count(), supports};
  }

  LoopProgram for_source_pointers() {
    LoopProgram loops;
    for (Component component = 0; component < graph_.component_count(); ++component) {
      add_atoms(component, loops);
      for (const LoopSupport& support : supports_[component]) {
        add_support(support, false, loops);
      }
    }
    return loops;
  }

  OpenMinimalityCheck minimality_check(Component component) {
    LoopProgram loops;
    add_atoms(component, loops);
    std::vector<Rule> rules;
    for (const LoopSupport& support : supports_[component]) {
      if (add_support(support, true, loops)) {
        rules.push_back(program_.rules[support.rule]);
      }
    }
    OpenMinimalityCheck open{std::make_unique<solver::MinimalityCheck>(std::move(loops), solver_.options()),
                             {}};
    std::map<std::uint32_t, std::uint32_t> black_boxes;  // by call
    for (std::uint32_t support = 0; support < rules.size(); ++support) {
      for (const Literal literal : rules[support].body) {
        const DependencyGraph::Replacement* replacement = graph_.replacement(literal);
        if (replacement == nullptr || graph_.component(literal) != component) {
          continue;
        }
        const auto [entry, is_new] = black_boxes.try_emplace(replacement->call);
        entry->second = is_new ? add_black_box(replacement->call, component, open) : entry->second;
        const Literal result = open.calls[entry->second].outputs[replacement->output];
        open.check->add_black_box_condition(support, entry->second, result.with_sign(literal.is_positive()));
      }
    }
    return open;
  }

 private:
  bool is_false(Literal literal) const { return solver_.assignment().is_universally_true(~image_(literal)); }

  void add_atoms(Component component, LoopProgram& loops) {
    for (const Literal atom : atoms_[component]) {
      numbers_[atom.variable()] = loops.add_atom(image_(atom), atom.variable());
    }
  }

  LoopProgram::Atom number_in(Component component, Literal literal) const {
    return literal.is_positive() && graph_.component(literal) == component ? numbers_[literal.variable()]
                                                                           : LoopProgram::kNoAtom;
  }

  /// Returns false if the support has no head left.
  bool add_support(const LoopSupport& support, bool lists_all_conditions, LoopProgram& loops) {
    solver::throw_if_stopped(solver_.options().stop);
    const Rule rule = program_.rules[support.rule];
    const bool is_weighted = !rule.weights.empty();
    heads_.clear();
    conditions_.clear();
    for (const Literal head : rule.head) {
      if (const LoopProgram::Atom atom = number_in(support.component, head); atom != LoopProgram::kNoAtom) {
        heads_.push_back(atom);
      } else if (lists_all_conditions && !rule.is_choice && !is_weighted) {
        conditions_.push_back({~image_(head)});
      }
    }
    for (std::size_t i = 0; i < rule.body.size(); ++i) {
      const LoopProgram::Atom atom = number_in(support.component, rule.body[i]);
      if (atom != LoopProgram::kNoAtom || is_weighted || lists_all_conditions) {
        conditions_.push_back({image_(rule.body[i]), atom, is_weighted ? rule.weights[i] : 1});
      }
    }
    if (!heads_.empty()) {
      loops.add_support({image_(support.applies), rule.bound, rule.is_choice}, heads_, conditions_);
    }
    return !heads_.empty();
  }

  std::uint32_t add_black_box(std::uint32_t call, Component component, OpenMinimalityCheck& open) const {
    CallLiterals literals{.call = call};
    std::vector<LoopProgram::Condition> inputs;
    for (const NamedLiteral& input : program_.calls[call].input_atoms) {
      inputs.push_back({image_(input.literal), number_in(component, input.literal)});
      literals.inputs.push_back(open.check->in_subset(inputs.back()));
    }
    literals.outputs.resize(program_.calls[call].outputs.size());
    std::ranges::generate(literals.outputs, [&] { return open.check->tester().add_variable(); });
    open.calls.push_back(std::move(literals));
    return open.check->add_black_box(std::move(inputs));
  }

  const GroundProgram& program_;
  const DependencyGraph& graph_;
  const solver::LiteralMap& image_;
  const solver::Solver& solver_;
  solver::JaggedArray<Literal> atoms_;         // by component
  solver::JaggedArray<LoopSupport> supports_;  // by component
  std::vector<LoopProgram::Atom> numbers_;     // by atom, in the loop program that is being made
  std::vector<LoopProgram::Atom> heads_;
  std::vector<LoopProgram::Condition> conditions_;
};

solver::Preprocessing preprocessing_for(const DependencyGraph& graph, Tracing tracing) {
  // It would erase where a nogood came from.
  if (tracing != Tracing::kOff) {
    return solver::Preprocessing::kOff;
  }
  // Programs with a minimality check are measurably slower with ranks.
  for (Component component = 0; component < graph.component_count(); ++component) {
    if (graph.needs_minimality_check(component)) {
      return solver::Preprocessing::kOnWithoutRanks;
    }
  }
  return solver::Preprocessing::kOn;
}

// The checker works out the completion itself, so it needs only names for the bodies.
void begin_proof(const GroundProgram& program, ClarkCompletion& completion, solver::Proof& proof) {
  std::vector<std::uint32_t> atoms;
  for (solver::Variable atom = 0; atom < program.atom_count; ++atom) {
    atoms.push_back(program.number_in_aspif(atom));
  }
  proof.begin(completion.problem, std::move(atoms));
  proof.merge();
  for (const auto& [conjunction, atom] : completion.unusual_nogoods) {
    const Literals nogood = completion.problem.conjunction_inputs[conjunction];
    atom == kTrue ? proof.lemma(nogood) : proof.loop(nogood, std::array{atom.variable()});
  }
  if (!completion.unusual_nogoods.empty()) {
    proof.merge();
  }
}

}  // namespace

Translation translate(const GroundProgram& program, solver::Solver& solver, Tracing tracing,
                      EarlierSteps& earlier) {
  const std::vector<bool> is_fact = find_facts(program);
  const DependencyGraph graph(program, is_fact);
  ClarkCompletion completion = clark_completion(program, is_fact, graph, tracing, solver.options());
  if (solver.proof() != nullptr) {
    begin_proof(program, completion, *solver.proof());
  }

  Translation translation;
  translation.image =
      solver::load(std::move(completion.problem), solver, preprocessing_for(graph, tracing), earlier.atoms);
  if (graph.component_count() == 0) {
    return translation;
  }

  LoopTranslator loops(program, graph, completion, translation.image, solver);
  if (earlier.unfounded_sets == nullptr) {
    auto propagator = std::make_unique<solver::UnfoundedSets>(loops.for_source_pointers());
    earlier.unfounded_sets = propagator.get();
    solver.add_propagator(std::move(propagator));
  } else {
    earlier.unfounded_sets->extend(loops.for_source_pointers(), solver);
  }
  for (Component component = 0; component < graph.component_count(); ++component) {
    if (graph.needs_minimality_check(component)) {
      translation.minimality_checks.push_back(loops.minimality_check(component));
    }
  }
  return translation;
}

}  // namespace hexane::grounder
