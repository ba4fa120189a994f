#pragma once

#include <vector>

#include "tests/reference/atom_table.hpp"
#include "tests/reference/terms.hpp"

namespace hexane::reference {

struct Instance {
  Binding binding;
  Formula formula;
};

// Translates bodies and their parts to formulas over the atoms that the table holds at the time.
class Instantiator {
 public:
  explicit Instantiator(const AtomTable& atoms) : atoms_(atoms) {}

  // One instance for each substitution of the global variables under which the body may hold.
  std::vector<Instance> instances(const Body& body, const Binding& outer = {}) const;
  // The same for the local variables of a condition.
  std::vector<Instance> instances(const Condition& condition, const Binding& outer) const;

  // The literal, once for each value of its terms.
  std::vector<Formula> alternatives(const Literal& literal, const Binding& binding) const;
  // The aggregate without its sign, once for each value of its guards.
  std::vector<Formula> alternatives(const Aggregate& aggregate, const Binding& binding) const;

 private:
  std::vector<Binding> substitutions(const Body& body, const Binding& outer) const;

  Formula item_formula(const BodyItem& item, const Binding& binding) const;
  Formula formula(const Literal& literal, const Binding& binding) const;
  Formula formula(const ConditionalLiteral& conditional, const Binding& binding) const;
  Formula formula(const Aggregate& aggregate, const Binding& binding) const;
  Formula formula(const ExternalAtom& external, const Binding& binding) const;

  const AtomTable& atoms_;
};

}  // namespace hexane::reference
