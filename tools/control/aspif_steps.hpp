#pragma once

#include <unordered_map>
#include <vector>

#include "grounder/aspif_reader.hpp"
#include "tools/control/control.hpp"

namespace hexane::tools {

/// Adds the steps of one file in aspif to a program that grows.
class AspifSteps {
 public:
  /// aspif only says what is shown. If it `names_atoms`, a shown text that is an atom becomes that atom.
  AspifSteps(Control& control, bool names_atoms) : control_(control), names_atoms_(names_atoms) {}

  /// Returns the step's assumptions.
  std::vector<grounder::Literal> add(const grounder::AspifStep& step);

 private:
  using Literal = grounder::Literal;

  Literal image(Literal literal) const {
    return images_[literal.variable()].value().with_sign(literal.is_positive());
  }
  void add_atoms(const grounder::AspifStep& step, const std::vector<grounder::NamedLiteral>& names,
                 RuleBatch& batch);
  void add_directives(const grounder::AspifStep& step, RuleBatch& batch) const;

  Control& control_;
  bool names_atoms_;
  /// By the file's number.
  std::unordered_map<std::int64_t, Literal> atoms_;
  /// By the atom of the current step.
  std::vector<std::optional<Literal>> images_;
};

}  // namespace hexane::tools
