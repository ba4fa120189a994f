#include "solver/modes/exclusive_groups.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <unordered_map>

#include "solver/proof/proof.hpp"

namespace hexane::solver {

namespace {

/// By position, sorted.
using Rivals = std::vector<std::vector<std::uint32_t>>;

Rivals find_rivals(Solver& solver, Literals literals, std::uint64_t effort, std::vector<ProofStep>& aids) {
  std::unordered_map<std::uint32_t, std::uint32_t> position_of_opposite;
  for (std::uint32_t position = 0; position < literals.size(); ++position) {
    position_of_opposite[(~literals[position]).index()] = position;
  }
  Rivals rivals(literals.size());
  std::vector<WeightedLiteral> excluded;
  const std::uint64_t end = solver.propagations() + effort;
  const Assignment& assignment = solver.assignment();
  for (std::uint32_t position = 0; position < literals.size() && solver.propagations() < end; ++position) {
    if (solver.solve(literals.subspan(position, 1), 0) == Outcome::kNoSolution) {
      continue;
    }
    excluded.clear();
    const Literals implied = assignment.trail().first(assignment.size_at(kInputLevel));
    for (const Literal literal : implied.subspan(assignment.size_at(kUniversalLevel))) {
      if (const auto rival = position_of_opposite.find(literal.index());
          rival != position_of_opposite.end()) {
        rivals[position].push_back(rival->second);
        rivals[rival->second].push_back(position);
        excluded.push_back({~literal, 1});
      }
    }
    if (solver.proof() != nullptr) {
      aids.push_back(solver.proof()->inequality(literals[position], excluded, 0, {}));
    }
  }
  for (std::vector<std::uint32_t>& others : rivals) {
    std::ranges::sort(others);
    others.erase(std::ranges::unique(others).begin(), others.end());
  }
  return rivals;
}

}  // namespace

// Those with few rivals have few chances to join a group, so they come first.
std::vector<std::vector<std::uint32_t>> find_exclusive_groups(Solver& solver, Literals literals,
                                                              std::uint64_t effort,
                                                              std::vector<ProofStep>& aids) {
  const auto smallest_group = solver.options().techniques.threshold<std::size_t>(3, 2);
  const Rivals rivals = find_rivals(solver, literals, effort, aids);
  const auto rival_count = [&](std::uint32_t position) { return rivals[position].size(); };
  std::vector<std::uint32_t> order(literals.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, rival_count);
  std::vector<bool> is_taken(literals.size());
  std::vector<std::vector<std::uint32_t>> groups;
  for (const std::uint32_t first : order) {
    if (is_taken[first]) {
      continue;
    }
    std::vector<std::uint32_t> group{first};
    std::vector<std::uint32_t> candidates;
    std::ranges::copy_if(rivals[first], std::back_inserter(candidates),
                         [&](std::uint32_t one) { return !is_taken[one]; });
    while (!candidates.empty()) {
      group.push_back(std::ranges::min(candidates, {}, rival_count));
      std::erase_if(candidates, [&](std::uint32_t one) {
        return !std::ranges::binary_search(rivals[group.back()], one);
      });
    }
    if (group.size() >= smallest_group) {
      std::ranges::for_each(group, [&](std::uint32_t member) { is_taken[member] = true; });
      groups.push_back(std::move(group));
    }
  }
  return groups;
}

}  // namespace hexane::solver
