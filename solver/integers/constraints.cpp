#include "solver/integers/constraints.hpp"

#include <algorithm>

namespace hexane::solver {

bool IntegerConstraint::holds(std::span<const Weight> values) const {
  const auto value_of = [&](const WeightedView& term) { return WideWeight{values[term.view.index()]}; };
  if (kind == Kind::kProduct) {
    return value_of(terms[0]) == value_of(terms[1]) * value_of(terms[2]);
  }
  if (kind == Kind::kLinear) {
    WideWeight sum = 0;
    std::ranges::for_each(terms, [&](const WeightedView& term) { sum += term.weight * value_of(term); });
    return sum <= limit;
  }
  std::vector<Weight> taken;
  std::ranges::for_each(terms,
                        [&](const auto& term) { taken.push_back(values[term.view.index()] + term.weight); });
  std::ranges::sort(taken);
  return std::ranges::adjacent_find(taken) == taken.end();
}

std::vector<WeightedView> merged(std::vector<WeightedView> terms) {
  std::ranges::sort(terms, {}, &WeightedView::view);
  std::vector<WeightedView> result;
  for (const auto& [view, weight] : terms) {
    if (result.empty() || result.back().view != view.positive()) {
      result.push_back({view.positive(), 0});
    }
    result.back().weight += view.is_negative() ? -weight : weight;
  }
  std::erase_if(result, [](const WeightedView& term) { return term.weight == 0 || term.view == View(); });
  for (WeightedView& term : result) {
    term = term.weight > 0 ? term : WeightedView{-term.view, -term.weight};
  }
  return result;
}

}  // namespace hexane::solver
