#include "analysis/explanation_steps/instances/tally.hpp"

#include <algorithm>
#include <set>

#include "grounder/symbols/theory_atom.hpp"

namespace hexane::analysis::steps {

using grounder::Comparison;
using grounder::Symbol;

void Tally::add_tuple(grounder::Tuple tuple) {
  if (!is_sum()) {
    const Symbol neutral = function_ == Function::kMin ? Symbol::supremum() : Symbol::infimum();
    weights_.push_back(tuple.empty() ? neutral : tuple[0]);
    return;
  }
  std::int64_t weight = 1;
  if (function_ != Function::kCount) {
    weight = !tuple.empty() && tuple[0].is_integer() ? symbols_->value(tuple[0]) : 0;
    weight = function_ == Function::kSumPlus ? std::max<std::int64_t>(weight, 0) : weight;
  }
  overflows_ = overflows_ || (weight < 0 ? __builtin_sub_overflow(magnitude_, weight, &magnitude_)
                                         : __builtin_add_overflow(magnitude_, weight, &magnitude_));
  weights_.push_back(symbols_->integer(weight));
}

Span Tally::span_of_list(std::span<const Truth> tuples) const {
  if (std::ranges::count(tuples, Truth::kUnknown) > 0) {
    return {Symbol::infimum(), Symbol::supremum()};
  }
  std::vector<Symbol> elements;
  for (std::size_t tuple = 0; tuple < tuples.size(); ++tuple) {
    elements.insert(elements.end(), tuples[tuple] == Truth::kYes ? 1 : 0, weights_[tuple]);
  }
  const Symbol list = grounder::TheoryAtom::list_of(std::move(elements), *symbols_);
  return {list, list};
}

Span Tally::span(std::span<const Truth> tuples) const {
  if (overflows_) {
    return {Symbol::infimum(), Symbol::supremum()};
  }
  if (is_list()) {
    return span_of_list(tuples);
  }
  if (is_sum()) {
    std::int64_t low = 0;
    std::int64_t high = 0;
    for (std::size_t tuple = 0; tuple < tuples.size(); ++tuple) {
      const std::int64_t weight = tuples[tuple] == Truth::kNo ? 0 : symbols_->value(weights_[tuple]);
      low += tuples[tuple] == Truth::kYes || weight < 0 ? weight : 0;
      high += tuples[tuple] == Truth::kYes || weight > 0 ? weight : 0;
    }
    return {symbols_->integer(low), symbols_->integer(high)};
  }
  const bool is_minimum = function_ == Function::kMin;
  const Comparison beats = is_minimum ? Comparison::kLess : Comparison::kGreater;
  Symbol reached = is_minimum ? Symbol::supremum() : Symbol::infimum();
  Symbol reachable = reached;
  for (std::size_t tuple = 0; tuple < tuples.size(); ++tuple) {
    if (tuples[tuple] != Truth::kNo && holds(beats, weights_[tuple], reachable, *symbols_)) {
      reachable = weights_[tuple];
    }
    if (tuples[tuple] == Truth::kYes && holds(beats, weights_[tuple], reached, *symbols_)) {
      reached = weights_[tuple];
    }
  }
  return is_minimum ? Span{reachable, reached} : Span{reached, reachable};
}

Span Tally::with(Span span, std::size_t tuple, bool counts) const {
  if (!overflows_) {
    const std::int64_t weight = symbols_->value(weights_[tuple]);
    Symbol& end = raises(tuple, counts) ? span.low : span.high;
    end = symbols_->integer(symbols_->value(end) + (counts ? weight : -weight));
  }
  return span;
}

bool Tally::raises(std::size_t tuple, bool counts) const {
  return counts == (is_sum() ? symbols_->value(weights_[tuple]) >= 0 : function_ == Function::kMax);
}

Truth Tally::truth(Span span, const Bound& bound) const {
  const bool at_low = holds(bound.comparison, span.low, bound.value, *symbols_);
  const bool at_high = holds(bound.comparison, span.high, bound.value, *symbols_);
  const bool is_equation =
      bound.comparison == Comparison::kEqual || bound.comparison == Comparison::kNotEqual;
  const bool is_inside = holds(Comparison::kLess, span.low, bound.value, *symbols_) &&
                         holds(Comparison::kLess, bound.value, span.high, *symbols_);
  if (at_low != at_high || (is_equation && is_inside)) {
    return Truth::kUnknown;
  }
  return at_low ? Truth::kYes : Truth::kNo;
}

Truth Tally::truth(Span span) const {
  Truth result = Truth::kYes;
  for (const Bound& bound : bounds_) {
    const Truth one = truth(span, bound);
    if (one == Truth::kNo) {
      return one;
    }
    result = one == Truth::kUnknown ? one : result;
  }
  return result;
}

std::optional<std::vector<Symbol>> Tally::values(std::span<const Truth> tuples, std::size_t limit) const {
  const auto [low, high] = span(tuples);
  if (is_list() && low != high) {
    return std::nullopt;
  }
  std::set<Symbol> values{low, high};
  for (std::size_t tuple = 0; tuple < tuples.size() && values.size() <= limit && !overflows_; ++tuple) {
    if (tuples[tuple] != Truth::kUnknown) {
      continue;
    }
    if (!is_sum()) {
      values.insert(weights_[tuple]);
    } else if (function_ == Function::kCount) {
      values.insert(symbols_->integer(symbols_->value(low) + std::ssize(values) - 1));
    } else {
      const std::int64_t step = std::abs(symbols_->value(weights_[tuple]));
      for (const Symbol sum : std::vector(values.begin(), values.end())) {
        if (symbols_->value(high) - symbols_->value(sum) >= step) {
          values.insert(symbols_->integer(symbols_->value(sum) + step));
        }
      }
    }
  }
  if (values.size() > limit || overflows_) {
    return std::nullopt;
  }
  return std::vector(values.begin(), values.end());
}

}  // namespace hexane::analysis::steps
