#include "grounder/totals/terms.hpp"

#include <algorithm>
#include <utility>

namespace hexane::grounder::totals {

using ast::Term;

Term replaced(Term term, Name variable, const Term& value) {
  if (is_variable(term, variable)) {
    return value;
  }
  for (Term& argument : term.arguments) {
    argument = replaced(std::move(argument), variable, value);
  }
  return term;
}

bool determines(const Term& term, Name variable) {
  return is_variable(term, variable) ||
         (term.kind == Term::Kind::kFunction &&
          std::ranges::any_of(term.arguments, [&](const Term& part) { return determines(part, variable); }));
}

std::optional<Term> linear_part(const Term& term, Name variable, const Term& value) {
  if (is_variable(term, variable)) {
    return value;
  }
  const auto has_variable = [&](const Term& part) { return mentions(part, variable); };
  if (term.kind != Term::Kind::kOperation || std::ranges::count_if(term.arguments, has_variable) != 1) {
    return std::nullopt;
  }
  const std::size_t side = has_variable(term.arguments[0]) ? 0 : 1;
  std::optional<Term> inner = linear_part(term.arguments[side], variable, value);
  if (!inner || term.operation == Operator::kAdd || (term.operation == Operator::kSubtract && side == 0)) {
    return inner;
  }
  Term result = term;
  result.arguments[side] = std::move(*inner);
  if (term.operation == Operator::kSubtract) {
    result.arguments[0] = Term::of(Symbol::small_integer(0), term.location);
  } else if (term.operation != Operator::kMultiply && term.operation != Operator::kNegate) {
    return std::nullopt;
  }
  return result;
}

bool may_be_equal(const Term& left, const Term& right, Constants& constants) {
  if (left.kind == Term::Kind::kValue && right.kind == Term::Kind::kValue) {
    return constants.in_term(left.value, left.location) == constants.in_term(right.value, right.location);
  }
  if (left.kind == Term::Kind::kFunction && right.kind == Term::Kind::kFunction) {
    return left.name == right.name &&
           std::ranges::equal(left.arguments, right.arguments,
                              [&](const Term& a, const Term& b) { return may_be_equal(a, b, constants); });
  }
  return true;
}

std::vector<Term> arguments_of(const Term& atom, const SymbolTable& symbols) {
  if (atom.kind != Term::Kind::kValue) {
    return atom.arguments;
  }
  std::vector<Term> arguments;
  for (const Symbol argument : symbols.arguments(atom.value)) {
    arguments.push_back(Term::of(argument, atom.location));
  }
  return arguments;
}

}  // namespace hexane::grounder::totals
