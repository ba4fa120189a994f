#include "tests/reference/aggregates.hpp"

#include <algorithm>
#include <optional>

namespace hexane::reference {
namespace {

Symbol value_of_empty_set(AggregateFunction function) {
  if (function == AggregateFunction::kMin) {
    return Symbol::supremum();
  }
  return function == AggregateFunction::kMax ? Symbol::infimum() : Symbol::integer(0);
}

void accumulate(AggregateFunction function, const Symbol& weight, Symbol& value) {
  const std::int64_t summand = weight.is_integer() ? weight.number : 0;
  switch (function) {
    case AggregateFunction::kBraces:
    case AggregateFunction::kCount:
      ++value.number;
      break;
    case AggregateFunction::kSum:
      value.number += summand;
      break;
    case AggregateFunction::kSumPlus:
      value.number += std::max<std::int64_t>(summand, 0);
      break;
    case AggregateFunction::kMin:
      value = std::min(value, weight);
      break;
    case AggregateFunction::kMax:
      value = std::max(value, weight);
      break;
  }
}

Symbol value_of(AggregateFunction function, const std::vector<Symbol>& weights, Mask selected) {
  Symbol value = value_of_empty_set(function);
  for (std::size_t index = 0; index < weights.size(); ++index) {
    if (contains(selected, index)) {
      accumulate(function, weights[index], value);
    }
  }
  return value;
}

bool may_assign(const std::optional<Guard>& guard) {
  return guard && guard->relation == Relation::kEqual && guard->bound.kind == Term::Kind::kVariable;
}

// Substitution would silently miss an assigned value that the universe lacks.
void require_values_in_universe(AggregateFunction function, const std::vector<Symbol>& weights) {
  Mask negative = 0;
  for (std::size_t index = 0; index < weights.size(); ++index) {
    require_in_universe(value_of(function, weights, bit(index)));
    negative |= weights[index] < Symbol::integer(0) ? bit(index) : 0;
  }
  for (const Mask extreme : {negative, ~negative, ~Mask{0}}) {
    require_in_universe(value_of(function, weights, extreme));
  }
}

}  // namespace

std::vector<Formula> aggregate_formulas(const Aggregate& aggregate, const GroundElements& elements,
                                        const Binding& binding) {
  std::vector<Symbol> weights;
  std::vector<Formula> operands;
  for (const auto& [tuple, conditions] : elements) {
    weights.push_back(tuple.at(0));
    operands.push_back(any_of(conditions));
  }
  // Every value passes these, so they stand in for missing guards.
  const Guard left = aggregate.left.value_or(Guard{Relation::kLessEqual, {.value = Symbol::infimum()}});
  const Guard right = aggregate.right.value_or(Guard{Relation::kLessEqual, {.value = Symbol::supremum()}});

  std::vector<Formula> formulas;
  for (const Tuple& bounds : values({left.bound, right.bound}, binding)) {
    formulas.push_back(test_formula(operands, [=, function = aggregate.function](Mask selected) {
      const Symbol value = value_of(function, weights, selected);
      return compare(bounds[0], left.relation, value) && compare(value, right.relation, bounds[1]);
    }));
  }
  if (!formulas.empty() && (may_assign(aggregate.left) || may_assign(aggregate.right))) {
    require_values_in_universe(aggregate.function, weights);
  }
  return formulas;
}

}  // namespace hexane::reference
