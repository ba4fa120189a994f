#include "grounder/integers/atom.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "grounder/theory/operators.hpp"

namespace hexane::grounder::integers {
namespace {

class AtomReader {
 public:
  explicit AtomReader(const SymbolTable& symbols) : symbols_(symbols) {}

  Atom atom(Symbol whole) const {
    const TheoryAtom written = TheoryAtom::of(whole, symbols_);
    Atom result{.kind = kind_of(text_of(written.name))};
    if (result.kind == Atom::Kind::kIndicator) {
      result.variable = written.elements[0].terms[0];
      result.number = written.bound.small_value();
      return result;
    }
    for (const TheoryAtom::Element& one : written.elements) {
      if (one.terms.empty()) {
        fail("an element of this atom needs a term");
      }
      result.is_comparison() || result.is_cost()
          ? append(result.sum, polynomial(one.terms[0]), 1, one.indicator)
          : result.elements.push_back(element(result.kind, one));
    }
    if (result.is_comparison()) {
      result.comparison = comparison_of(written.comparison).value();
      append(result.sum, polynomial(written.bound), -1);
    } else if (result.kind == Atom::Kind::kDomain) {
      result.variable = variable(written.bound);
    } else if (result.kind == Atom::Kind::kMaximize) {
      std::ranges::for_each(result.sum, [](Product& term) { term.factor = -term.factor; });
    } else if (result.kind == Atom::Kind::kCostOfTotals || result.kind == Atom::Kind::kRetraction) {
      result.number = result.is_cost() ? number(symbols_.arguments(written.name)[0]) : 0;
      result.variable = symbols_.arguments(written.name).back();
    }
    merge(result.sum);
    if (result.kind == Atom::Kind::kDifference) {
      require_difference(result.sum);
    }
    return result;
  }

  Polynomial polynomial(Symbol term, int depth = 0) const {
    constexpr int kDeepest = 2000;
    if (term.is_integer()) {
      return {{checked(symbols_.value(term))}};
    }
    if (term.is_atomic() && term.is_negated()) {
      return {{-1, term.negated()}};
    }
    const std::string_view name = term.is_function() ? text_of(term) : "";
    if (!is_theory_operator(name)) {
      return {{1, term}};
    }
    const Tuple operands = symbols_.arguments(term);
    if (depth > kDeepest) {
      fail("a term of this atom has too many operators");
    }
    Polynomial result;
    if (operands.size() == 1 && (name == "+" || name == "-")) {
      append(result, polynomial(operands[0], depth + 1), name == "+" ? 1 : -1);
      return result;
    }
    const std::optional<Operator> operation = theory::arithmetic_of(name, operands.size());
    if (!operation) {
      fail(fmt::format("'{}' cannot stand in {}", name, theory_term_text(term, symbols_)));
    }
    result = polynomial(operands[0], depth + 1);
    const Polynomial right = polynomial(operands[1], depth + 1);
    if (*operation == Operator::kAdd || *operation == Operator::kSubtract) {
      append(result, right, *operation == Operator::kAdd ? 1 : -1);
    } else {
      result = *operation == Operator::kMultiply
                   ? product(result, right, term)
                   : Polynomial{{computed(*operation, number(result, term), number(right, term), term)}};
    }
    merge(result);
    return result;
  }

  Weight number(Symbol term) const { return number(polynomial(term), term); }

 private:
  [[noreturn]] static void fail(const std::string& message) { throw InputError({}, message); }
  std::string_view text_of(Symbol term) const { return symbols_.text(symbols_.name(term)); }
  bool is(Symbol term, std::string_view name) const {
    return symbols_.arguments(term).size() == 2 && text_of(term) == name;
  }

  static Atom::Kind kind_of(std::string_view name) {
    if (const Syntax* syntax = syntax_of(name); syntax != nullptr) {
      return syntax->kind;
    }
    if (name == TheoryAtom::kIndicator) {
      return Atom::Kind::kIndicator;
    }
    if (name == kRetractionName) {
      return Atom::Kind::kRetraction;
    }
    return name == kOfTotalsName ? Atom::Kind::kOfTotals : Atom::Kind::kCostOfTotals;
  }

  static Weight checked(Weight value) {
    if (value > kLargestNumber || value < -kLargestNumber) {
      throw Overflow({}, "integer overflow: a number in this atom exceeds 2**44");
    }
    return value;
  }

  static Weight times(Weight a, Weight b) {
    Weight result = 0;
    return checked(__builtin_mul_overflow(a, b, &result) ? kLargestNumber + 1 : result);
  }

  static void append(Polynomial& sum, const Polynomial& more, Weight sign, Symbol indicator = {}) {
    std::ranges::for_each(more, [&](const Product& term) {
      sum.push_back({sign * term.factor, term.left, term.right, indicator});
    });
  }

  /// A variable keeps its term even if that cancels, since it still gets a value.
  static void merge(Polynomial& sum) {
    Polynomial merged;
    const auto key = [](const Product& term) { return std::tie(term.left, term.right, term.indicator); };
    std::ranges::stable_sort(sum, {}, key);
    for (const Product& term : sum) {
      if (!merged.empty() && key(merged.back()) == key(term)) {
        merged.back().factor = checked(merged.back().factor + term.factor);
      } else {
        merged.push_back(term);
      }
    }
    sum = std::move(merged);
  }

  Polynomial product(const Polynomial& left, const Polynomial& right, Symbol whole) const {
    Polynomial result;
    for (const Product& first : left) {
      for (const Product& second : right) {
        // No term sorts before any other.
        std::array variables{first.left, first.right, second.left, second.right};
        std::ranges::sort(variables, std::greater<>());
        if (!variables[2].is_none()) {
          fail(theory_term_text(whole, symbols_) + " is a product of more than two variables");
        }
        result.push_back({times(first.factor, second.factor), variables[0], variables[1]});
      }
    }
    return result;
  }

  Weight computed(Operator operation, Weight left, Weight right, Symbol whole) const {
    if (operation == Operator::kPower ? right < 0 && left == 0 : right == 0) {
      fail(theory_term_text(whole, symbols_) + " is undefined");
    }
    if (operation != Operator::kPower) {
      return operation == Operator::kDivide ? left / right : left % right;
    }
    Weight result = right < 0 && std::abs(left) > 1 ? 0 : 1;
    for (Weight count = std::abs(left) > 1 || right == 0 ? right : 2 - right % 2; count > 0; --count) {
      result = times(result, left);
    }
    return result;
  }

  Weight number(const Polynomial& sum, Symbol whole) const {
    if (sum.size() != 1 || !sum[0].left.is_none()) {
      fail(fmt::format("{} has a variable where only a number can stand", theory_term_text(whole, symbols_)));
    }
    return sum[0].factor;
  }

  Symbol variable(Symbol term) const {
    const Polynomial sum = polynomial(term);
    if (sum.size() != 1 || sum[0].factor != 1 || sum[0].left.is_none() || !sum[0].right.is_none()) {
      fail(fmt::format("expected a variable, but found {}", theory_term_text(term, symbols_)));
    }
    return sum[0].left;
  }

  Atom::Element element(Atom::Kind kind, const TheoryAtom::Element& written) const {
    const Symbol term = written.terms[0];
    const Tuple parts = symbols_.arguments(term);
    Atom::Element result{.indicator = written.indicator};
    if (kind == Atom::Kind::kDomain) {
      result.low = number(is(term, "..") ? parts[0] : term);
      result.high = number(is(term, "..") ? parts[1] : term);
    } else if (kind == Atom::Kind::kShow) {
      const bool is_signature = is(term, "/") && parts[0].is_constant();
      result.shown = is_signature ? parts[0] : variable(term);
      result.high = is_signature ? std::abs(number(parts[1])) : -1;
    } else if (kind == Atom::Kind::kDistinct) {
      result.value = polynomial(term);
    } else if (is(term, "@")) {
      result.value = polynomial(parts[0]);
      result.high = number(parts[1]);
    } else {
      fail(fmt::format("expected a start and a length such as x@3, but found {}",
                       theory_term_text(term, symbols_)));
    }
    return result;
  }

  // In an explanation, only one of several elements may count.
  static void require_difference(const Polynomial& sum) {
    std::array counts{0, 0};
    for (const auto& [factor, left, right, indicator] : sum) {
      if (factor != 0 && !left.is_none() && indicator.is_none() &&
          (!right.is_none() || std::abs(factor) > 1 || ++counts.at(factor > 0 ? 0 : 1) > 1)) {
        fail("&diff needs a difference of two variables, such as x - y; for any other sum, use &sum");
      }
    }
  }

  const SymbolTable& symbols_;
};

}  // namespace

Atom Atom::of(Symbol atom, const SymbolTable& symbols) {
  return AtomReader(symbols).atom(atom);
}

Polynomial polynomial_of(Symbol term, const SymbolTable& symbols) {
  return AtomReader(symbols).polynomial(term);
}

std::optional<Formula> Formula::of(Symbol variable, const SymbolTable& symbols) {
  const auto* name =
      std::ranges::find(kNames, variable.is_function() ? symbols.text(symbols.name(variable)) : "");
  if (name == kNames.end()) {
    return std::nullopt;
  }
  Formula formula{static_cast<Kind>(name - kNames.begin())};
  const Tuple arguments = symbols.arguments(variable);
  const AtomReader reader(symbols);
  if (formula.kind == Kind::kAbsolute || formula.kind == Kind::kQuotient) {
    formula.elements.push_back({reader.polynomial(arguments[0])});
    formula.divisor = formula.kind == Kind::kQuotient ? reader.number(arguments[1]) : 1;
    return formula;
  }
  for (const auto& [terms, indicator] : TheoryAtom::elements_of(arguments[0], symbols)) {
    formula.elements.push_back({.value = reader.polynomial(terms[0]), .indicator = indicator});
  }
  return formula;
}

std::optional<Comparison> comparison_of(std::string_view text) {
  const auto* found = std::ranges::find(kComparisons, text);
  return found == kComparisons.end() ? std::nullopt
                                     : std::optional(static_cast<Comparison>(found - kComparisons.begin()));
}

const Syntax* syntax_of(std::string_view name) {
  const auto* found = std::ranges::find(kBuiltInAtoms, name, &Syntax::name);
  return found == kBuiltInAtoms.end() ? nullptr : found;
}

}  // namespace hexane::grounder::integers
