#include "tests/reference/instantiator.hpp"

#include <algorithm>
#include <utility>

#include "tests/reference/aggregates.hpp"
#include "tests/reference/sources.hpp"

namespace hexane::reference {
namespace {

Formula with_sign(Sign sign, Formula formula) {
  if (sign == Sign::kPositive) {
    return formula;
  }
  return sign == Sign::kNot ? negation(std::move(formula)) : negation(negation(std::move(formula)));
}

Formula with_sign(Sign sign, bool value) {
  return truth_value(sign == Sign::kNot ? !value : value);
}

// In a safe statement, every global variable occurs in the body, outside all elements and conditions.
void collect_global_variables(const BodyItem& item, Variables& variables) {
  if (const auto* literal = std::get_if<Literal>(&item)) {
    collect_variables(*literal, variables);
  } else if (const auto* aggregate = std::get_if<Aggregate>(&item)) {
    collect_variables(aggregate->left.value_or(Guard{}).bound, variables);
    collect_variables(aggregate->right.value_or(Guard{}).bound, variables);
  } else if (const auto* external = std::get_if<ExternalAtom>(&item)) {
    for (const Term& output : external->outputs) {
      collect_variables(output, variables);
    }
  }
}

// The literals and external atoms that have no variables but the bound ones.
std::vector<const BodyItem*> decidable_items(const Body& body, const Variables& bound) {
  std::vector<const BodyItem*> items;
  for (const BodyItem& item : body) {
    Variables needed;
    collect_global_variables(item, needed);
    const bool has_no_locals =
        std::holds_alternative<Literal>(item) || std::holds_alternative<ExternalAtom>(item);
    if (has_no_locals && std::ranges::includes(bound, needed)) {
      items.push_back(&item);
    }
  }
  return items;
}

}  // namespace

// Binds one variable at a time, so that a hopeless literal spares the substitutions of the other variables.
std::vector<Binding> Instantiator::substitutions(const Body& body, const Binding& outer) const {
  Variables variables;
  for (const BodyItem& item : body) {
    collect_global_variables(item, variables);
  }
  Variables bound;
  for (const auto& [name, value] : outer) {
    bound.insert(name);
  }
  std::vector<Binding> bindings{outer};
  for (const std::string& name : variables) {
    if (!bound.insert(name).second) {
      continue;
    }
    const std::vector<const BodyItem*> decidable = decidable_items(body, bound);
    std::vector<Binding> extended;
    for (Binding& binding : bindings) {
      const auto is_possible = [&](const BodyItem* item) {
        return may_hold(item_formula(*item, binding), atoms_.facts());
      };
      for (const Symbol& value : universe()) {
        binding[name] = value;
        if (std::ranges::all_of(decidable, is_possible)) {
          extended.push_back(binding);
        }
      }
    }
    bindings = std::move(extended);
  }
  return bindings;
}

std::vector<Instance> Instantiator::instances(const Body& body, const Binding& outer) const {
  std::vector<Instance> results;
  for (const Binding& binding : substitutions(body, outer)) {
    std::vector<Formula> parts;
    for (const BodyItem& item : body) {
      parts.push_back(item_formula(item, binding));
    }
    if (Formula conjunction = all_of(std::move(parts)); may_hold(conjunction, atoms_.facts())) {
      results.push_back({binding, std::move(conjunction)});
    }
  }
  return results;
}

std::vector<Instance> Instantiator::instances(const Condition& condition, const Binding& outer) const {
  return instances(Body(condition.begin(), condition.end()), outer);
}

std::vector<Formula> Instantiator::alternatives(const Literal& literal, const Binding& binding) const {
  std::vector<Formula> results;
  if (const auto* atom = std::get_if<Atom>(&literal.content)) {
    for (const Symbol& pattern : values(*atom, binding)) {
      results.push_back(with_sign(literal.sign, atoms_.any_match(pattern)));
    }
  } else if (const auto* comparison = std::get_if<Comparison>(&literal.content)) {
    for (const Symbol& left : values(comparison->left, binding)) {
      for (const Symbol& right : values(comparison->right, binding)) {
        results.push_back(with_sign(literal.sign, compare(left, comparison->relation, right)));
      }
    }
  } else {
    results.push_back(with_sign(literal.sign, std::get<bool>(literal.content)));
  }
  return results;
}

std::vector<Formula> Instantiator::alternatives(const Aggregate& aggregate, const Binding& binding) const {
  GroundElements elements;
  for (const AggregateElement& element : aggregate.elements) {
    for (const auto& [local, condition] : instances(element.condition, binding)) {
      if (aggregate.function == AggregateFunction::kBraces) {
        // The literal itself, that is its atom and its sign, serves as the tuple.
        const Sign sign = element.literal.value().sign;
        for (const Symbol& atom : values(std::get<Atom>(element.literal->content), local)) {
          elements[{atom, Symbol::integer(static_cast<int>(sign))}].push_back(
              all_of({condition, with_sign(sign, atoms_.any_match(atom))}));
        }
        continue;
      }
      for (const Tuple& tuple : values(element.tuple, local)) {
        elements[tuple].push_back(element.literal ? all_of({condition, formula(*element.literal, local)})
                                                  : condition);
      }
    }
  }
  return aggregate_formulas(aggregate, elements, binding);
}

Formula Instantiator::item_formula(const BodyItem& item, const Binding& binding) const {
  return std::visit([&](const auto& alternative) { return formula(alternative, binding); }, item);
}

Formula Instantiator::formula(const Literal& literal, const Binding& binding) const {
  return any_of(alternatives(literal, binding));
}

Formula Instantiator::formula(const ConditionalLiteral& conditional, const Binding& binding) const {
  std::vector<Formula> implications;
  for (const auto& [local, condition] : instances(conditional.condition, binding)) {
    implications.push_back(implication(condition, formula(conditional.literal, local)));
  }
  return all_of(std::move(implications));
}

Formula Instantiator::formula(const Aggregate& aggregate, const Binding& binding) const {
  std::vector<Formula> results;
  for (Formula& alternative : alternatives(aggregate, binding)) {
    results.push_back(with_sign(aggregate.sign, std::move(alternative)));
  }
  return any_of(std::move(results));
}

Formula Instantiator::formula(const ExternalAtom& external, const Binding& binding) const {
  std::vector<Formula> results;
  for (const Tuple& outputs : values(external.outputs, binding)) {
    results.push_back(external_formula(external, outputs, atoms_));
  }
  return any_of(std::move(results));
}

}  // namespace hexane::reference
