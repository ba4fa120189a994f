// Sums, products and the formulas of totals.

#include "grounder/integers/encoder.hpp"

#include <algorithm>

#include "solver/definitions.hpp"
#include "solver/solver.hpp"

namespace hexane::grounder::integers {

using solver::View;
using solver::WideWeight;

Encoder::Linear operator-(Encoder::Linear left, const Encoder::Linear& right) {
  std::ranges::for_each(right.terms,
                        [&](const auto& term) { left.terms.push_back({-term.view, term.weight}); });
  left.constant -= right.constant;
  return left;
}

View Encoder::add_variable(Symbol name, Weight range) {
  return variables_[name.word()] = integers_.add_variable(-range, range);
}

void Encoder::add_indicator(Symbol name, const std::vector<std::pair<Literal, bool>>& values) {
  const auto [first, value] = values.front();
  const bool is_decided = std::ranges::count(values, std::pair(~first, !value)) > 0;
  const auto [entry, is_new] = indicators_.try_emplace(name, first.with_sign(value));
  if (is_new && !is_decided) {
    entry->second = solver_.add_variable();
  }
  for (const auto& [condition, is_on] : values) {
    solver_.add_nogood({condition, entry->second.with_sign(!is_on)});
  }
}

std::optional<View> Encoder::find(Symbol name) const {
  const auto found = variables_.find(name.word());
  return found == variables_.end() ? std::nullopt : std::optional(found->second);
}

View Encoder::variable(Symbol name) {
  if (const std::optional<View> known = find(name)) {
    return *known;
  }
  const View defined = define(Formula::of(name, symbols_).value());
  return variables_[name.word()] = defined;
}

Literal Encoder::conjunction(std::vector<Literal> literals) {
  std::erase(literals, kTrue);
  if (literals.size() <= 1) {
    return literals.empty() ? kTrue : literals[0];
  }
  const Literal all = solver_.add_variable();
  solver::define_conjunction(solver_, all, literals);
  return all;
}

View Encoder::add_between(WideWeight low, WideWeight high) {
  if (solver::narrowed(low) != low || solver::narrowed(high) != high ||
      std::max(-low, high) > solver::kLargestValue) {
    throw Overflow({}, "integer overflow: a value here can exceed 2**61; give its variables a smaller &dom");
  }
  return integers_.add_variable(static_cast<Weight>(low), static_cast<Weight>(high));
}

std::pair<WideWeight, WideWeight> Encoder::range_of(const Linear& sum) const {
  std::pair<WideWeight, WideWeight> range{sum.constant, sum.constant};
  for (const auto& [view, weight] : solver::merged(sum.terms)) {
    range.first += WideWeight{weight} * integers_.bounds().universal(view);
    range.second -= WideWeight{weight} * integers_.bounds().universal(-view);
  }
  return range;
}

View Encoder::product(View left, View right) {
  const auto [entry, is_new] = products_.try_emplace({left, right});
  if (is_new) {
    const auto [a, b] = range_of({{{left}}});
    const auto [c, d] = range_of({{{right}}});
    const auto [low, high] = std::minmax({a * c, a * d, b * c, b * d});
    entry->second = add_between(left == right ? std::max<WideWeight>(low, 0) : low, high);
    integers_.add_product(entry->second, left, right);
  }
  return entry->second;
}

View Encoder::zero_unless(Literal condition, View view) {
  if (condition == kTrue) {
    return view;
  }
  const auto [low, high] = range_of({{{view}}});
  const View result = add_between(std::min<WideWeight>(low, 0), std::max<WideWeight>(high, 0));
  require(condition, {{{result}, {-view}}}, Comparison::kEqual);
  require(~condition, {{{result}}}, Comparison::kEqual);
  return result;
}

void Encoder::add_term(Linear& sum, Literal literal, Weight weight) {
  if (literal.variable() == 0) {
    sum.constant += literal == kTrue ? weight : 0;
    return;
  }
  const auto [entry, is_new] = as_numbers_.try_emplace(literal);
  if (is_new) {
    entry->second = integers_.add_variable(0, 1);
    integers_.add_at_least(literal, entry->second, 1);
    integers_.add_at_least(~literal, -entry->second, 0);
  }
  sum.terms.push_back({entry->second, weight});
}

Encoder::Linear Encoder::linear(const Polynomial& sum, Literal condition) {
  Linear result;
  for (const auto& [factor, left, right, indicator] : sum) {
    const Literal counts = conjunction({condition, literal_of(indicator)});
    if (left.is_none()) {
      add_term(result, counts, factor);
    } else if (factor != 0) {
      const View first = variable(left);
      result.terms.push_back(
          {zero_unless(counts, right.is_none() ? first : product(first, variable(right))), factor});
    }
  }
  return result;
}

View Encoder::view_of(Linear sum) {
  sum = {solver::merged(std::move(sum.terms))};
  if (sum.terms.empty() || (sum.terms.size() == 1 && sum.terms[0].weight == 1)) {
    return sum.terms.empty() ? View() : sum.terms[0].view;
  }
  const auto [low, high] = range_of(sum);
  const View result = add_between(low, high);
  sum.terms.push_back({-result});
  require(kTrue, sum, Comparison::kEqual);
  return result;
}

View Encoder::define(const Formula& formula) {
  using enum Formula::Kind;
  if (formula.kind == kSum) {
    Linear sum;
    for (const Atom::Element& element : formula.elements) {
      sum = std::move(sum) - (Linear() - linear(element.value, literal_of(element.indicator)));
    }
    sum.terms.push_back({add_between(sum.constant, sum.constant)});
    return view_of(std::move(sum));
  }
  std::vector<std::pair<Linear, Literal>> elements;
  for (const Atom::Element& element : formula.elements) {
    const Linear value = linear(element.value);
    elements.emplace_back(formula.kind == kMin ? Linear() - value : value, literal_of(element.indicator));
  }
  if (formula.kind == kQuotient) {
    return quotient(elements[0].first, formula.divisor);
  }
  if (formula.kind == kAbsolute) {
    elements.emplace_back(Linear() - elements[0].first, kTrue);
    elements.emplace_back(Linear(), kTrue);
  }
  return formula.kind == kMin ? -maximum(elements) : maximum(elements);
}

// It is at least each element, and at most one of them.
View Encoder::maximum(const std::vector<std::pair<Linear, Literal>>& elements) {
  std::pair<WideWeight, WideWeight> range{0, 0};
  for (const auto& [value, counts] : elements) {
    const auto [low, high] = range_of(value);
    range = {std::min(range.first, low), std::max(range.second, high)};
  }
  const View result = add_between(range.first, range.second);
  std::vector<Literal> none_counts;
  std::vector<Literal> none_is_reached;
  for (const auto& [value, counts] : elements) {
    const Linear excess = Linear{{{result}}} - value;
    const Literal reaches = solver_.add_variable();
    require(counts, excess, Comparison::kGreaterEqual);
    require(reaches, excess, Comparison::kLessEqual);
    require(~reaches, excess, Comparison::kGreater);
    none_counts.push_back(~counts);
    none_is_reached.push_back(~conjunction({counts, reaches}));
  }
  const Literal is_empty = conjunction(std::move(none_counts));
  require(is_empty, {{{result}}}, Comparison::kEqual);
  none_is_reached.push_back(~is_empty);
  solver_.add_nogood(none_is_reached);
  return result;
}

// The remainder has the sign of the dividend.
View Encoder::quotient(const Linear& dividend, Weight divisor) {
  const Weight size = std::abs(divisor);
  const auto [low, high] = range_of(dividend);
  const View result = add_between(low / size, high / size);
  const Literal is_negative = low >= 0 ? kFalse : solver_.add_variable();
  const Linear remainder = dividend - Linear{{{result, size}}};
  for (const Literal sign : {is_negative, ~is_negative}) {
    require(sign, dividend, sign == is_negative ? Comparison::kLess : Comparison::kGreaterEqual);
    require(sign, remainder - Linear{.constant = sign == is_negative ? 1 - size : 0},
            Comparison::kGreaterEqual);
    require(sign, remainder - Linear{.constant = sign == is_negative ? 0 : size - 1}, Comparison::kLessEqual);
  }
  return divisor < 0 ? -result : result;
}

void Encoder::require(Literal condition, const Linear& sum, Comparison comparison) {
  using enum Comparison;
  if (comparison == kNotEqual) {
    require_either(condition, sum - Linear{.constant = -1}, Linear{.constant = 1} - sum);
    return;
  }
  if (comparison != kGreater && comparison != kGreaterEqual) {
    integers_.add_linear(condition, sum.terms, -WideWeight{sum.constant} - (comparison == kLess ? 1 : 0));
  }
  if (comparison != kLess && comparison != kLessEqual) {
    integers_.add_linear(condition, (Linear() - sum).terms,
                         WideWeight{sum.constant} - (comparison == kGreater ? 1 : 0));
  }
}

void Encoder::require_either(Literal condition, const Linear& first, const Linear& second) {
  has_own_choices_ = true;
  const Literal takes_first = solver_.add_variable();
  solver_.add_nogood({takes_first, ~condition});
  require(takes_first, first, Comparison::kLessEqual);
  require(conjunction({condition, ~takes_first}), second, Comparison::kLessEqual);
}

void Encoder::add(const Atom& atom, Literal condition) {
  if (atom.is_comparison()) {
    require(condition, linear(atom.sum), atom.comparison);
  } else if (atom.kind == Atom::Kind::kDomain) {
    add_domain(atom, condition);
  } else if (atom.kind == Atom::Kind::kDistinct &&
             std::ranges::all_of(atom.elements, &Symbol::is_none, &Atom::Element::indicator)) {
    add_distinct(atom, condition);
  } else {
    add_pairs(atom, condition);
  }
}

}  // namespace hexane::grounder::integers
