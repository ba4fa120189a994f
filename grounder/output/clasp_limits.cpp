#include "grounder/output/clasp_limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace hexane::grounder {
namespace {

/// clasp adds up the costs of each atom. Returns the first such sum that is too large, or 0.
Weight heavy_cost(const std::vector<WeightedLiteral>& terms) {
  Weight total = 0;
  std::ranges::for_each(terms, [&](const WeightedLiteral& term) { total += std::abs(term.weight); });
  if (total <= kMaxClaspNumber) {
    return 0;
  }
  std::unordered_map<solver::Variable, Weight> sums;
  for (const auto& [literal, weight] : terms) {
    sums[literal.variable()] += literal.is_positive() ? weight : -weight;
  }
  for (const WeightedLiteral& term : terms) {
    if (const Weight sum = sums[term.literal.variable()]; std::abs(sum) > kMaxClaspNumber) {
      return sum;
    }
  }
  return 0;
}

}  // namespace

void ClaspLimits::check_rules(const RuleList& rules) {
  for (std::uint32_t index = 0; index < rules.size(); ++index) {
    const Rule rule = rules[index];
    if (const Weight sum = std::accumulate(rule.weights.begin(), rule.weights.end(), Weight{0});
        sum > kMaxClaspNumber) {
      heavy_sums_.try_emplace(rule.origin, sum);
    }
  }
}

void ClaspLimits::warn(const GroundProgram& program, Location first_cost, Context& context) {
  constexpr std::string_view kTooWide = "which does not fit in the 32 bits of clasp and clingo";
  const auto report = [&](Location location, const std::string& what, std::string_view why) {
    context.warn(location, fmt::format("{}, {}; only hexane reads this output correctly", what, why));
  };
  check_rules(program.rules);
  for (const auto& [origin, sum] : heavy_sums_) {
    report(origin == kNoOrigin ? Location() : program.locations[origin],
           fmt::format("the weights of a sum add up to {}", sum), kTooWide);
  }
  for (const auto& [role, value, location] : program.wide_numbers) {
    report(location, fmt::format("this {} is {}", role, value),
           value < 0 && value >= -kMaxClaspNumber ? "and clasp allows no negative one in a #heuristic"
                                                  : kTooWide);
  }
  if (std::ranges::count(program.wide_numbers, "weight", &WideNumber::role) > 0) {
    return;
  }
  for (const auto& [priority, terms] : program.costs) {
    if (const Weight sum = heavy_cost(terms); sum != 0) {
      report(first_cost, fmt::format("at priority {}, the costs of one atom add up to {}", priority, sum),
             kTooWide);
    }
  }
}

}  // namespace hexane::grounder
