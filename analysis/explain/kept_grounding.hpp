#pragma once

#include <optional>
#include <vector>

#include "analysis/explain/premise.hpp"
#include "analysis/explanation_steps/instances/possible_atoms.hpp"
#include "analysis/input/domain.hpp"
#include "grounder/ground_program.hpp"

namespace hexane::analysis {

/// Grounds a program once, for many questions with ever other values of its `#external` atoms.
///
/// These atoms are open in the grounding, beside those of the first question's domain. A question gives each
/// open atom outside its own domain a fixed value, and adds the ground constraints of its premise.
class KeptGrounding {
 public:
  /// `assigned` has the values that replace those of the program's declarations.
  KeptGrounding(grounder::ast::Program program, const DomainChoice& choice, const ExternalValues& assigned,
                Environment& environment);

  /// False if open atoms make the grounding explode, or if it would rest on their values.
  bool exists() const { return ground_.has_value(); }
  /// Prepares for a question. Returns false if that needs an atom which is not open.
  bool assign(const DomainChoice& choice, const ExternalValues& assigned);

  // These are about the question that it is prepared for, with a premise of literals or none.

  OpenProgram open(const Denial& denial) const;
  /// Requires a result of `open`, which must outlive them.
  steps::PossibleAtoms possible_atoms(const OpenProgram& open) const;
  /// Its inputs are the atoms of the domain.
  grounder::GroundProgram for_domain(const Denial& denial) const { return with_inputs(domain_, denial); }
  grounder::GroundProgram for_given_input(const Denial& denial) const { return with_inputs({}, denial); }

 private:
  Domain choose_open_atoms(const DomainChoice& choice, const ExternalValues& assigned) const;
  void ground(std::vector<grounder::ast::Statement> shows);
  grounder::GroundProgram with_inputs(const Domain& domain, const Denial& denial) const;

  Environment& environment_;
  grounder::ast::Program prepared_;
  std::vector<ExternalInput> declared_;
  OpenProgram base_;
  std::optional<steps::PossibleAtoms> atoms_;
  std::optional<grounder::GroundProgram> ground_;
  // Of the current question.
  Domain domain_;
  ExternalValues values_;  // of the open `#external` atoms
};

}  // namespace hexane::analysis
