#include "grounder/rewrite/gaps.hpp"

#include <algorithm>

namespace hexane::grounder {

namespace {

using TermKind = ast::Term::Kind;

/// "There is a `p(..., C, ...)` with `low < C < high`", for a local variable C.
struct Between {
  const ast::Term* atom = nullptr;
  std::size_t column = 0;
  const ast::Term* low = nullptr;
  const ast::Term* high = nullptr;
};

bool is_plain(const ast::Term& term) {
  return term.arguments.empty() && !term.is_generator();
}

bool is_same_leaf(const ast::Term& a, const ast::Term& b) {
  return a.kind == b.kind && is_plain(a) && is_plain(b) && a.name == b.name && a.value == b.value;
}

/// Apart from the column `skipped`.
bool is_same_atom(const ast::Term& a, const ast::Term& b, std::size_t skipped) {
  bool is_same = a.kind == TermKind::kFunction && b.kind == a.kind && a.name == b.name &&
                 a.arguments.size() == b.arguments.size();
  for (std::size_t column = 0; is_same && column < a.arguments.size(); ++column) {
    is_same = column == skipped || is_same_leaf(a.arguments[column], b.arguments[column]);
  }
  return is_same;
}

bool is_global(const ast::Term& term, const Variables& globals) {
  return term.kind == TermKind::kVariable && globals.contains(term.name);
}

/// Says whether the comparison is a new limit on the variable.
bool add_limit(const ast::Literal& test, Comparison comparison, bool may_be_weak, const Variables& globals,
               Between& between) {
  const std::size_t side = is_same_leaf(test.terms[0], between.atom->arguments[between.column]) ? 0 : 1;
  comparison = side == 0 ? comparison : mirrored(comparison);
  const bool is_low =
      comparison == Comparison::kGreater || (may_be_weak && comparison == Comparison::kGreaterEqual);
  const bool is_high =
      comparison == Comparison::kLess || (may_be_weak && comparison == Comparison::kLessEqual);
  return (is_low || is_high) && is_same_leaf(test.terms[side], between.atom->arguments[between.column]) &&
         is_global(test.terms[1 - side], globals) &&
         std::exchange(is_low ? between.low : between.high, &test.terms[1 - side]) == nullptr;
}

/// Reads a conjunction that has one atom, and limits on its only local variable.
std::optional<Between> read_between(const std::vector<ast::Literal>& literals, bool may_be_weak,
                                    const Variables& globals) {
  const auto atom = std::ranges::find_if(literals, &ast::Literal::is_positive_atom);
  if (atom == literals.end() || atom->is_guard || !is_same_atom(atom->terms[0], atom->terms[0], ~0U)) {
    return std::nullopt;
  }
  const std::vector<ast::Term>& arguments = atom->terms[0].arguments;
  const auto is_local = [&](const ast::Term& term) {
    return term.kind == TermKind::kVariable && !globals.contains(term.name);
  };
  Between between{atom->terms.data(),
                  static_cast<std::size_t>(std::ranges::find_if(arguments, is_local) - arguments.begin())};
  const auto fits = [&](const ast::Literal& other) {
    return &other == &*atom ||
           (!other.is_atom() && add_limit(other, other.comparison, may_be_weak, globals, between));
  };
  return std::ranges::count_if(arguments, is_local) == 1 && std::ranges::all_of(literals, fits)
             ? std::optional(between)
             : std::nullopt;
}

/// What a conditional literal says does not exist. The result points into `conditional`.
std::optional<Between> denied_by(const ast::Element& conditional, const Variables& globals) {
  std::optional<Between> between = read_between(conditional.condition, false, globals);
  if (!between || !conditional.literal) {
    return std::nullopt;
  }
  const ast::Literal& literal = *conditional.literal;
  const bool is_false =
      literal.is_atom()
          ? literal.sign == ast::Sign::kNot && is_same_atom(literal.terms[0], *between->atom, ~0U) &&
                !has_anonymous_variable(literal.terms[0])
          : literal.comparison == Comparison::kNotEqual && is_same_leaf(literal.terms[0], literal.terms[1]);
  return is_false || (!literal.is_atom() &&
                      add_limit(literal, opposite(literal.comparison), false, globals, *between))
             ? between
             : std::nullopt;
}

/// Whether the aggregate is false as soon as one element holds.
bool allows_no_element(const ast::Aggregate& aggregate) {
  using enum Comparison;
  const bool is_negated = aggregate.sign == ast::Sign::kNot;
  const auto allows_none = [&](const ast::Guard& guard) {
    const Comparison comparison = is_negated ? opposite(guard.comparison) : guard.comparison;
    return guard.bound.kind == TermKind::kValue &&
           (comparison == kLess || comparison == kLessEqual || comparison == kEqual) &&
           guard.bound.value == Symbol::small_integer(comparison == kLess ? 1 : 0);
  };
  return (aggregate.function == ast::Aggregate::Function::kSet ||
          aggregate.function == ast::Aggregate::Function::kCount) &&
         aggregate.total == ast::Aggregate::Total::kNone && aggregate.guards.size() == 1 &&
         allows_none(aggregate.guards[0]) && aggregate.elements.size() == 1 &&
         std::ranges::all_of(aggregate.elements[0].tuple, is_plain);
}

std::optional<Between> denied_by(const ast::Aggregate& aggregate, const Variables& globals,
                                 std::vector<ast::Literal>& literals) {
  if (!allows_no_element(aggregate)) {
    return std::nullopt;
  }
  const ast::Element& element = aggregate.elements[0];
  literals = element.condition;
  if (element.literal) {
    literals.push_back(*element.literal);
  }
  return read_between(literals, false, globals);
}

std::optional<Gap> gap_at(const ast::Literal& literal, const std::optional<Between>& between) {
  if (!between || between->low == nullptr || between->high == nullptr ||
      !is_same_atom(literal.terms[0], *between->atom, between->column) ||
      has_anonymous_variable(literal.terms[0])) {
    return std::nullopt;
  }
  const ast::Term& value = literal.terms[0].arguments[between->column];
  const bool is_upward = is_same_leaf(value, *between->high);
  return is_upward || is_same_leaf(value, *between->low)
             ? std::optional(
                   Gap{between->column, (is_upward ? between->low : between->high)->name, is_upward})
             : std::nullopt;
}

}  // namespace

std::optional<Gap> gap_in_body(const ast::Literal& atom, const ast::Body& body, const Variables& globals) {
  for (const ast::Element& conditional : body.conditionals) {
    if (const std::optional<Gap> gap = gap_at(atom, denied_by(conditional, globals))) {
      return gap;
    }
  }
  std::vector<ast::Literal> literals;
  for (const ast::Aggregate& aggregate : body.aggregates) {
    if (const std::optional<Gap> gap = gap_at(atom, denied_by(aggregate, globals, literals))) {
      return gap;
    }
  }
  return std::nullopt;
}

bool compares_across_gap(const ast::Element& conditional, const Variables& globals) {
  return conditional.literal && !conditional.literal->is_atom() &&
         conditional.literal->comparison != Comparison::kNotEqual && denied_by(conditional, globals);
}

std::optional<Gap> gap_in_extremum(const ast::Element& element, const ast::Aggregate& aggregate,
                                   const Variables& globals) {
  const bool is_upward = aggregate.function == ast::Aggregate::Function::kMin;
  if ((!is_upward && aggregate.function != ast::Aggregate::Function::kMax) || element.literal ||
      element.tuple.empty() || !std::ranges::all_of(element.tuple, is_plain)) {
    return std::nullopt;
  }
  const std::optional<Between> between = read_between(element.condition, true, globals);
  if (!between) {
    return std::nullopt;
  }
  const ast::Term* limit = is_upward ? between->low : between->high;
  return limit != nullptr && is_same_leaf(element.tuple[0], between->atom->arguments[between->column])
             ? std::optional(Gap{between->column, limit->name, is_upward})
             : std::nullopt;
}

}  // namespace hexane::grounder
