#include "analysis/explanation_steps/instances/expressions.hpp"

#include <algorithm>

namespace hexane::analysis::steps {

using grounder::Operator;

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

bool Binder::can_unify(const Expression& expression) const {
  if (expression.kind != Expression::Kind::kOperation || is_bound(expression, bindings_)) {
    return true;
  }
  if (expression.operation == Operator::kNegate) {
    return can_unify(expression.arguments[0]);
  }
  const bool is_product = expression.operation == Operator::kMultiply;
  if (!is_product && expression.operation != Operator::kAdd && expression.operation != Operator::kSubtract) {
    return false;
  }
  const std::size_t known = is_bound(expression.arguments[0], bindings_) ? 0 : 1;
  return is_bound(expression.arguments[known], bindings_) && can_unify(expression.arguments[1 - known]) &&
         !(is_product &&
           value_of(expression.arguments[known], bindings_, symbols_) == Symbol::small_integer(0));
}

bool Binder::unify(const Expression& expression, Symbol value) {
  switch (expression.kind) {
    case Expression::Kind::kValue:
      return expression.value == value;
    case Expression::Kind::kSlot:
      if (bindings_[expression.slot].is_none()) {
        bindings_[bound_.emplace_back(expression.slot)] = value;
      }
      return bindings_[expression.slot] == value;
    case Expression::Kind::kFunction:
      // Its arguments have no arithmetic, so no new symbol invalidates those of `value`.
      return value.is_atomic() &&
             symbols_.signature(value) ==
                 Signature{expression.name, static_cast<std::uint32_t>(expression.arguments.size())} &&
             unify(expression.arguments, symbols_.arguments(value));
    case Expression::Kind::kOperation:
      break;
  }
  return is_bound(expression, bindings_) ? value_of(expression, bindings_, symbols_) == value
                                         : unify_operation(expression, value);
}

bool Binder::unify(std::span<const Expression> expressions, grounder::Tuple values) {
  for (std::size_t position = 0; position < expressions.size(); ++position) {
    if (!values[position].is_none() && !unify(expressions[position], values[position])) {
      return false;
    }
  }
  return true;
}

bool Binder::unify_operation(const Expression& expression, Symbol value) {
  const auto apply = [&](Operator operation, Symbol a, Symbol b) {
    return grounder::evaluate(operation, a, b, symbols_).result;
  };
  std::size_t open = 0;
  Symbol wanted;
  if (expression.operation == Operator::kNegate) {
    wanted = apply(Operator::kNegate, value, value);
  } else {
    open = is_bound(expression.arguments[0], bindings_) ? 1 : 0;
    const Symbol known = value_of(expression.arguments[1 - open], bindings_, symbols_);
    if (expression.operation == Operator::kSubtract) {
      wanted = open == 0 ? apply(Operator::kAdd, value, known) : apply(Operator::kSubtract, known, value);
    } else {
      wanted = apply(expression.operation == Operator::kAdd ? Operator::kSubtract : Operator::kDivideExactly,
                     value, known);
    }
  }
  return !wanted.is_none() && unify(expression.arguments[open], wanted);
}

}  // namespace hexane::analysis::steps
