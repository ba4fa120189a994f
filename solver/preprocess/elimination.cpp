#include "solver/preprocess/elimination.hpp"

#include <algorithm>

namespace hexane::solver {

std::vector<std::uint32_t> Elimination::count_uses() const {
  // A definition and its one use make two.
  constexpr std::uint32_t kMany = 3;
  std::vector<std::uint32_t> uses(problem_.first_signs.size());
  const auto use = [&](Literal literal, std::uint32_t count) {
    uses[equivalences_.representative(literal).variable()] += count;
  };
  std::fill_n(uses.begin(), std::min<std::size_t>(problem_.first_auxiliary, uses.size()), kMany);
  std::ranges::for_each(problem_.frozen, [&](Literal literal) { use(literal, kMany); });
  for (const Problem::Threshold& threshold : problem_.thresholds) {
    use(threshold.output, kMany);
    std::ranges::for_each(threshold.terms, [&](const WeightedLiteral& term) { use(term.literal, kMany); });
  }
  for (std::uint32_t conjunction = 0; conjunction < problem_.conjunction_outputs.size(); ++conjunction) {
    if (!equivalences_.is_redundant(conjunction)) {
      use(problem_.conjunction_outputs[conjunction], 1);
      std::ranges::for_each(equivalences_.inputs(conjunction), [&](Literal input) { use(input, 1); });
    }
  }
  return uses;
}

Elimination::Elimination(const Problem& problem, Equivalences& equivalences, bool is_on)
    : problem_(problem), equivalences_(equivalences) {
  // Each literal of the definition gets a copy of the nogood that uses it.
  constexpr std::size_t kMaxSize = 4;
  if (!is_on) {
    return;
  }
  const std::vector<std::uint32_t> uses = count_uses();
  definitions_.assign(uses.size(), kKept);
  std::vector<std::uint32_t> candidates(uses.size(), kKept);
  for (std::uint32_t conjunction = 0; conjunction < problem.conjunction_outputs.size(); ++conjunction) {
    if (equivalences.is_redundant(conjunction) || equivalences.inputs(conjunction).size() > kMaxSize) {
      continue;
    }
    const Literals inputs = equivalences.inputs(conjunction);
    const auto taken = std::ranges::find_if(inputs, [&](Literal input) {
      const Literal literal = equivalences.representative(input);
      return !literal.is_positive() && candidates[literal.variable()] != kKept;
    });
    const Literal output = equivalences.representative(problem.conjunction_outputs[conjunction]);
    if (taken != inputs.end()) {
      const Variable variable = equivalences.representative(*taken).variable();
      definitions_[variable] = candidates[variable];
    } else if (output.is_positive() && uses[output.variable()] == 2) {
      candidates[output.variable()] = conjunction;
    }
  }
}

void Elimination::for_each_nogood(std::uint32_t conjunction, const std::function<void(Literals)>& add) {
  const Literal output = problem_.conjunction_outputs[conjunction];
  Literals taken_in;
  std::vector<Literal> all_hold{~output};
  for (const Literal input : equivalences_.inputs(conjunction)) {
    nogood_ = {output, ~input};
    if (const Literal literal = equivalences_.representative(input); is_eliminated(literal)) {
      taken_in = equivalences_.inputs(definitions_[literal.variable()]);
      nogood_.pop_back();
      nogood_.insert(nogood_.end(), taken_in.begin(), taken_in.end());
    } else {
      all_hold.push_back(input);
    }
    add(nogood_);
  }
  for (const Literal part : taken_in) {
    all_hold.push_back(~part);
    add(all_hold);
    all_hold.pop_back();
  }
}

}  // namespace hexane::solver
