#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "analysis/explanation_steps/instances/schema.hpp"
#include "analysis/explanation_steps/step.hpp"
#include "analysis/input/environment.hpp"

namespace hexane::analysis {

/// A *marker* is a hidden atom that names one instance of a statement. A rule that derives it from the
/// statement's body lets an answer set say which instances apply.
class Markers {
 public:
  Markers(std::vector<grounder::ast::ConstantDefinition> constants, Environment& environment);

  /// Statements with the same instances, each of which its variables tell apart: there are no pools, and the
  /// intervals and the `_` of plain atoms have names.
  std::vector<grounder::ast::Statement> with_named_instances(grounder::ast::Statement statement);
  /// Takes one of those. The marker's last argument is a tuple of the `extra` terms.
  grounder::ast::Term marker_for(const grounder::ast::Statement& statement,
                                 std::vector<grounder::ast::Term> extra = {});

  grounder::Signature predicate() const { return {name_, 3}; }
  /// The markers among the atoms, in the order of the statements and of their values.
  std::vector<grounder::Symbol> among(const std::vector<grounder::Symbol>& atoms) const;
  /// A weak constraint is cited as a constraint.
  Step cite(grounder::Symbol marker);

 private:
  struct Marked {
    grounder::ast::Statement statement;
    std::vector<grounder::Name> variables;
    std::optional<steps::Schemas> schemas;
  };

  std::vector<grounder::ast::ConstantDefinition> constants_;
  Environment& environment_;
  grounder::SymbolTable& symbols_ = environment_.context.symbols;
  grounder::Name name_;
  std::deque<Marked> marked_;
};

/// `head :- body.`, or `{ head } :- body.`
grounder::ast::Statement rule_for(grounder::ast::Term head, grounder::ast::Body body,
                                  grounder::Location location);
grounder::ast::Statement choice_for(grounder::ast::Term head, grounder::ast::Body body,
                                    grounder::Location location);

}  // namespace hexane::analysis
