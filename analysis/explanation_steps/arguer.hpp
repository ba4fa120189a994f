#pragma once

#include <functional>
#include <vector>

#include "analysis/explanation_steps/instances/setting.hpp"
#include "analysis/explanation_steps/telling/draft.hpp"
#include "analysis/input/domain.hpp"

namespace hexane::analysis {

/// Makes the steps that a colleague would give, for one input of a program.
///
/// It instantiates the rules near a reason (`instances/`), draws conclusions from them until two clash
/// (`proof/`), and puts those into words that the clash rests on (`telling/`). Its work is limited, and it
/// goes on after an interruption. Where it finds no clash, it says that it takes a search.
class Arguer {
 public:
  /// Grounds for the input. `open` must outlive it.
  Arguer(const OpenProgram& open, const InputLiterals& input, Environment& environment)
      : Arguer(open, steps::PossibleAtoms(open, input, environment), environment) {}
  Arguer(const OpenProgram& open, steps::PossibleAtoms atoms, Environment& environment);

  /// Requires that the input has the `facts` of a reason, lacks its `absent` atoms, and has no answer set.
  /// `rules` are those of a refutation, if they are known. If it `was_counted`, a shortage gets more effort.
  Argument refute(const std::vector<Symbol>& facts, const std::vector<Symbol>& absent,
                  const std::vector<Location>& rules, StepLimit limit, bool was_counted = false);

  /// Derives atoms of an answer set from its choices.
  Argument derive(const std::vector<Symbol>& atoms, const std::function<bool(Symbol)>& is_in_answer_set,
                  StepLimit limit);

  /// The facts at the dead ends of the last refutation.
  const std::vector<AtomPattern>& missing_facts() const { return missing_facts_; }
  const steps::Schemas& schemas() const { return schemas_; }
  steps::PossibleAtoms& possible_atoms() { return atoms_; }

 private:
  Argument finish(std::vector<steps::Draft> drafts, StepLimit limit) const;

  void locate_facts(Argument& argument) const;

  const OpenProgram& open_;
  steps::PossibleAtoms atoms_;
  steps::Schemas schemas_;
  steps::Setting setting_;
  std::vector<AtomPattern> missing_facts_;
};

}  // namespace hexane::analysis
