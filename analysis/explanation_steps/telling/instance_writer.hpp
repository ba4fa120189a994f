#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/explanation_steps/instances/schema.hpp"
#include "analysis/explanation_steps/step.hpp"

namespace hexane::analysis::steps {

/// Prints a rule, or parts of it, with the values that its variables have. The others keep their names.
class InstanceWriter {
 public:
  InstanceWriter(const Schema& schema, const Bindings& bindings, SymbolTable& symbols)
      : schema_(schema), bindings_(bindings), symbols_(symbols) {}

  /// A step about the instance, as yet without a text.
  Step step(Step::Kind kind) const;
  std::string rule() const;
  std::string goal(const Goal& goal) const;
  std::string term(const Expression& expression) const;

 private:
  /// What has no value becomes a constant with its text.
  Symbol as_symbol(const Expression& expression) const;
  std::string operand(const Expression& expression) const;
  std::string terms(std::span<const Expression> expressions) const;
  std::string atom(const AtomSchema& atom) const;
  std::string element(const Aggregate::Element& element, Aggregate::Form form) const;
  std::string aggregate(const Aggregate& aggregate) const;
  std::string goals(std::span<const Goal> goals) const;
  bool is_routine(const Goal& goal) const;

  const Schema& schema_;
  const Bindings& bindings_;
  SymbolTable& symbols_;
};

/// As in `&reach[edge,a](b)`.
std::string source_text(const SourceAtom& source, std::vector<std::string> inputs, const std::string& outputs,
                        const SymbolTable& symbols);

}  // namespace hexane::analysis::steps
