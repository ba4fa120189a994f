#include "grounder/integers/evaluation.hpp"

#include <algorithm>
#include <utility>

namespace hexane::grounder::integers {

using solver::WideWeight;

Evaluation::Evaluation(std::span<const Symbol> in_force, Values values, const SymbolTable& symbols)
    : values_(std::move(values)), symbols_(symbols) {
  for (const Symbol one : in_force) {
    if (symbols.text(symbols.name(symbols.arguments(one)[0])) == TheoryAtom::kIndicator) {
      if (const Atom atom = Atom::of(one, symbols); atom.number == 1) {
        values_[atom.variable] = 1;
      }
    }
  }
}

WideWeight Evaluation::value_of(Symbol variable) {
  if (variable.is_none()) {
    return 1;
  }
  if (!values_.contains(variable)) {
    const Weight value = value_of(Formula::of(variable, symbols_).value());
    values_[variable] = value;
  }
  return values_[variable];
}

WideWeight Evaluation::value_of(const Polynomial& sum) {
  WideWeight total = 0;
  for (const auto& [factor, left, right, indicator] : sum) {
    total += counts(indicator) ? factor * value_of(left) * value_of(right) : 0;
  }
  return total;
}

Weight Evaluation::value_of(const Formula& formula) {
  using enum Formula::Kind;
  std::optional<WideWeight> result;
  for (const Atom::Element& element : formula.elements) {
    if (counts(element.indicator)) {
      const WideWeight value = value_of(element.value);
      const WideWeight extreme = formula.kind == kMin ? std::min(result.value_or(value), value)
                                                      : std::max(result.value_or(value), value);
      result = formula.kind == kSum ? result.value_or(0) + value : extreme;
    }
  }
  const Weight value = solver::narrowed(result.value_or(0));
  return formula.kind == kAbsolute ? std::abs(value) : value / formula.divisor;
}

bool Evaluation::holds(const Atom& atom) {
  if (atom.is_comparison()) {
    const auto sign = std::clamp<WideWeight>(value_of(atom.sum), -1, 1);
    return grounder::holds(atom.comparison, Symbol::small_integer(static_cast<Weight>(sign)),
                           Symbol::small_integer(0), symbols_);
  }
  if (atom.kind == Atom::Kind::kDomain) {
    const WideWeight value = value_of(atom.variable);
    return std::ranges::any_of(atom.elements, [&](const Atom::Element& range) {
      return counts(range.indicator) && range.low <= value && value <= range.high;
    });
  }
  std::vector<std::pair<WideWeight, Weight>> intervals;
  for (const Atom::Element& element : atom.elements) {
    const Weight length = atom.kind == Atom::Kind::kDistinct ? 1 : element.high;
    if (atom.kind != Atom::Kind::kShow && length > 0 && counts(element.indicator)) {
      intervals.emplace_back(value_of(element.value), length);
    }
  }
  std::ranges::sort(intervals);
  const auto overlap = [](const auto& first, const auto& second) {
    return first.first + first.second > second.first;
  };
  return std::ranges::adjacent_find(intervals, overlap) == intervals.end();
}

}  // namespace hexane::grounder::integers
