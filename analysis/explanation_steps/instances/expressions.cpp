#include "analysis/explanation_steps/instances/expressions.hpp"

#include <algorithm>
#include <cassert>

namespace hexane::analysis::steps {

bool is_bound(const Expression& expression, const Bindings& bindings) {
  return expression.kind == Expression::Kind::kSlot ? !bindings[expression.slot].is_none()
                                                    : are_bound(expression.arguments, bindings);
}

bool are_bound(std::span<const Expression> expressions, const Bindings& bindings) {
  return std::ranges::all_of(expressions, [&](const Expression& one) { return is_bound(one, bindings); });
}

Symbol value_of(const Expression& expression, const Bindings& bindings, SymbolTable& symbols) {
  if (expression.kind == Expression::Kind::kValue || expression.kind == Expression::Kind::kSlot) {
    return expression.kind == Expression::Kind::kValue ? expression.value : bindings[expression.slot];
  }
  const Terms arguments = values_of(expression.arguments, bindings, symbols);
  if (std::ranges::any_of(arguments, &Symbol::is_none)) {
    return {};
  }
  return expression.kind == Expression::Kind::kFunction
             ? symbols.function(expression.name, as_tuple(arguments))
             : grounder::evaluate(expression.operation, arguments.front(), arguments.back(), symbols).result;
}

Terms values_of(std::span<const Expression> expressions, const Bindings& bindings, SymbolTable& symbols) {
  Terms values;
  for (const Expression& expression : expressions) {
    values.push_back(value_of(expression, bindings, symbols));
  }
  return values;
}

bool Binder::unify(const Expression& expression, Symbol value) {
  assert(expression.kind != Expression::Kind::kOperation);
  if (expression.kind == Expression::Kind::kFunction) {
    return value.is_atomic() &&
           symbols_.signature(value) ==
               Signature{expression.name, static_cast<std::uint32_t>(expression.arguments.size())} &&
           unify(expression.arguments, symbols_.arguments(value));
  }
  if (!is_bound(expression, bindings_)) {
    bind(expression.slot, value);
  }
  return value_of(expression, bindings_, symbols_) == value;
}

bool Binder::unify(std::span<const Expression> expressions, grounder::Tuple values) {
  for (std::size_t position = 0; position < expressions.size(); ++position) {
    if (!values[position].is_none() && !unify(expressions[position], values[position])) {
      return false;
    }
  }
  return true;
}

}  // namespace hexane::analysis::steps
