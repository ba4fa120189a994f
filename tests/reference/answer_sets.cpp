#include "tests/reference/answer_sets.hpp"

#include <algorithm>
#include <bit>

#include "tests/reference/grounder.hpp"
#include "tests/reference/terms.hpp"

namespace hexane::reference {
namespace {

constexpr int kMaxNonFacts = 18;

Mask open_atoms(const GroundProgram& program) {
  if (std::popcount(program.atoms.non_facts()) > kMaxNonFacts) {
    throw TooLarge("the program has too many atoms that are not facts");
  }
  return program.atoms.non_facts();
}

// A set that lacks a fact satisfies no reduct, so only the other atoms vary.
bool is_answer_set(const GroundProgram& program, Mask chosen) {
  const Mask facts = program.atoms.facts();
  const auto satisfies_reduct = [&](Mask subset) {
    return std::ranges::all_of(
        program.rules, [&](const Formula& rule) { return holds(rule, facts | subset, facts | chosen); });
  };
  return satisfies_reduct(chosen) &&
         !any_subset(chosen, [&](Mask subset) { return subset != chosen && satisfies_reduct(subset); });
}

void drop_zero_entries(Cost& cost) {
  std::erase_if(cost, [](const auto& entry) { return entry.second == 0; });
}

AnswerSet describe(const GroundProgram& program, Mask interpretation) {
  const auto applies = [&](const Formula& condition) { return is_true(condition, interpretation); };
  AnswerSet answer_set;
  for (const auto& [symbol, conditions] : program.shown) {
    if (std::ranges::any_of(conditions, applies)) {
      answer_set.shown.push_back(to_text(symbol));
    }
  }
  std::ranges::sort(answer_set.shown);
  for (const auto& [tuple, conditions] : program.costs) {
    if (std::ranges::any_of(conditions, applies)) {
      answer_set.cost[tuple[1].number] += tuple[0].number;
    }
  }
  drop_zero_entries(answer_set.cost);
  return answer_set;
}

}  // namespace

std::vector<AnswerSet> answer_sets(const Program& program) {
  const GroundProgram grounded = ground(program);
  std::vector<AnswerSet> results;
  for_each_subset(open_atoms(grounded), [&](Mask chosen) {
    if (is_answer_set(grounded, chosen)) {
      results.push_back(describe(grounded, grounded.atoms.facts() | chosen));
    }
  });
  std::ranges::sort(results);
  return results;
}

bool has_answer_set(const Program& program) {
  const GroundProgram grounded = ground(program);
  return any_subset(open_atoms(grounded), [&](Mask chosen) { return is_answer_set(grounded, chosen); });
}

bool is_cheaper(const Cost& left, const Cost& right) {
  Cost difference = left;
  for (const auto& [priority, amount] : right) {
    difference[priority] -= amount;
  }
  drop_zero_entries(difference);
  return !difference.empty() && difference.begin()->second < 0;
}

std::vector<AnswerSet> optimal_answer_sets(std::vector<AnswerSet> candidates) {
  if (!candidates.empty()) {
    const Cost best = std::ranges::min_element(candidates, is_cheaper, &AnswerSet::cost)->cost;
    std::erase_if(candidates, [&](const AnswerSet& candidate) { return is_cheaper(best, candidate.cost); });
  }
  return candidates;
}

}  // namespace hexane::reference
