#include "tests/reference/terms.hpp"

#include <algorithm>
#include <cstdlib>
#include <iterator>
#include <optional>
#include <utility>

namespace hexane::reference {
namespace {

constexpr std::int64_t kLargestInteger = 10;

std::vector<Symbol> make_universe() {
  std::vector<Symbol> symbols{Symbol::infimum(), Symbol::supremum(), Symbol::function("k"),
                              Symbol::string("s")};
  for (std::int64_t number = -kLargestInteger; number <= kLargestInteger; ++number) {
    symbols.push_back(Symbol::integer(number));
  }
  for (std::int64_t number = 1; number <= 3; ++number) {
    symbols.push_back(Symbol::function("f", {Symbol::integer(number)}));
  }
  return symbols;
}

std::optional<Symbol> apply_unary(const std::string& operation, Symbol operand) {
  if (operation == "-" && operand.is_function()) {
    operand.negated = !operand.negated;
    return operand;
  }
  if (!operand.is_integer()) {
    return std::nullopt;
  }
  if (operation == "|") {
    return Symbol::integer(std::abs(operand.number));
  }
  return Symbol::integer(operation == "-" ? -operand.number : ~operand.number);
}

std::int64_t power(std::int64_t base, std::int64_t exponent) {
  if (exponent < 0) {
    throw std::invalid_argument("negative exponents are not supported");
  }
  return exponent == 0 ? 1 : base * power(base, exponent - 1);
}

std::optional<Symbol> apply_binary(const std::string& operation, const Symbol& left, const Symbol& right) {
  using Operation = std::int64_t (*)(std::int64_t, std::int64_t);
  static const std::map<std::string, Operation> kOperations{{"+", [](auto x, auto y) { return x + y; }},
                                                            {"-", [](auto x, auto y) { return x - y; }},
                                                            {"*", [](auto x, auto y) { return x * y; }},
                                                            {"/", [](auto x, auto y) { return x / y; }},
                                                            {"\\", [](auto x, auto y) { return x % y; }},
                                                            {"&", [](auto x, auto y) { return x & y; }},
                                                            {"?", [](auto x, auto y) { return x | y; }},
                                                            {"^", [](auto x, auto y) { return x ^ y; }},
                                                            {"**", power}};
  const bool divides = operation == "/" || operation == "\\";
  if (!left.is_integer() || !right.is_integer() || (divides && right.number == 0)) {
    return std::nullopt;
  }
  return Symbol::integer(kOperations.at(operation)(left.number, right.number));
}

// The values of a function, operation or interval for one choice of values of its arguments.
void append_values(const Term& term, Tuple arguments, std::vector<Symbol>& results) {
  if (term.kind == Term::Kind::kFunction) {
    results.push_back(Symbol::function(term.name, std::move(arguments)));
  } else if (term.kind == Term::Kind::kInterval) {
    if (arguments[0].is_integer() && arguments[1].is_integer()) {
      for (std::int64_t number = arguments[0].number; number <= arguments[1].number; ++number) {
        results.push_back(Symbol::integer(number));
      }
    }
  } else if (const auto result = term.kind == Term::Kind::kUnary
                                     ? apply_unary(term.name, arguments[0])
                                     : apply_binary(term.name, arguments[0], arguments[1])) {
    results.push_back(*result);
  }
}

}  // namespace

const std::vector<Symbol>& universe() {
  static const std::vector<Symbol> kUniverse = make_universe();
  return kUniverse;
}

void require_in_universe(const Symbol& value) {
  if (std::ranges::find(universe(), value) == universe().end()) {
    throw TooLarge(to_text(value) + " is outside the universe");
  }
}

std::vector<Symbol> values(const Term& term, const Binding& binding) {
  if (term.kind == Term::Kind::kValue) {
    return {term.value};
  }
  if (term.kind == Term::Kind::kVariable) {
    return {binding.at(term.name)};
  }
  std::vector<Symbol> results;
  if (term.kind == Term::Kind::kPool) {
    for (const Term& alternative : term.arguments) {
      std::ranges::move(values(alternative, binding), std::back_inserter(results));
    }
    return results;
  }
  for (Tuple& arguments : values(term.arguments, binding)) {
    append_values(term, std::move(arguments), results);
  }
  return results;
}

std::vector<Tuple> values(const std::vector<Term>& terms, const Binding& binding) {
  std::vector<Tuple> tuples(1);
  for (const Term& term : terms) {
    std::vector<Tuple> longer;
    for (const Symbol& value : values(term, binding)) {
      for (const Tuple& prefix : tuples) {
        longer.emplace_back(prefix).push_back(value);
      }
    }
    tuples = std::move(longer);
  }
  return tuples;
}

std::vector<Symbol> values(const Atom& atom, const Binding& binding) {
  std::vector<Symbol> results;
  for (Tuple& arguments : values(atom.arguments, binding)) {
    results.push_back(Symbol::function(atom.predicate, std::move(arguments)));
    results.back().negated = atom.classically_negated;
  }
  return results;
}

bool compare(const Symbol& left, Relation relation, const Symbol& right) {
  switch (relation) {
    case Relation::kEqual:
      return left == right;
    case Relation::kNotEqual:
      return left != right;
    case Relation::kLess:
      return left < right;
    case Relation::kLessEqual:
      return left <= right;
    case Relation::kGreater:
      return left > right;
    case Relation::kGreaterEqual:
      break;
  }
  return left >= right;
}

void collect_variables(const Term& term, Variables& variables) {
  if (term.kind == Term::Kind::kVariable) {
    variables.insert(term.name);
  }
  for (const Term& argument : term.arguments) {
    collect_variables(argument, variables);
  }
}

void collect_variables(const Literal& literal, Variables& variables) {
  if (const auto* atom = std::get_if<Atom>(&literal.content)) {
    for (const Term& argument : atom->arguments) {
      collect_variables(argument, variables);
    }
  } else if (const auto* comparison = std::get_if<Comparison>(&literal.content)) {
    collect_variables(comparison->left, variables);
    collect_variables(comparison->right, variables);
  }
}

}  // namespace hexane::reference
