// Every technique against brute force, with its threshold at the minimum, under an audit, and seen to act.

#include <gtest/gtest.h>

#include "tests/reference/dice.hpp"
#include "tests/reference/integer_puzzles.hpp"
#include "tests/reference/puzzles.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::eager_techniques_test {

using Mode = hex::Task::OptimisationMode;

void expect_all_tasks_right(const reference::Puzzle& puzzle, hex::Task task, const Settings& settings) {
  const auto& [text, all] = puzzle;
  const AnswerSets best = reference::optimal_answer_sets(all);
  task.optimisation = Mode::kEnumerate;
  EXPECT_EQ(describe(solve(text, task, {}, settings)), describe(all)) << text;
  task.optimisation = Mode::kAllOptimal;
  EXPECT_EQ(describe(best_of(solve(text, task, {}, settings))), describe(best)) << text;
  if (best.empty()) {
    return;
  }
  task.optimisation = Mode::kOptimum;
  const AnswerSets improving = solve(text, task, {}, settings).models;
  EXPECT_TRUE(!improving.empty() && std::ranges::count(best, improving.back()) > 0) << text;
}

void try_puzzles(reference::Puzzle (*random_puzzle)(std::uint32_t), std::uint32_t seeds,
                 solver::TechniqueCounts& counts) {
  using enum solver::OptimisationStrategy;
  for (std::uint32_t seed = 0; seed < seed_count(seeds) && !testing::Test::HasFailure(); ++seed) {
    const reference::Puzzle puzzle = random_puzzle(seed);
    reference::Dice dice(~seed);
    Settings settings{.techniques = {.are_eager = dice.percent(80), .counts = &counts},
                      .known = &puzzle.answer_sets};
    // One technique can leave nothing to do for another.
    for (const solver::TechniqueName& technique : solver::kTechniqueNames) {
      settings.techniques.*technique.is_on = dice.percent(90);
    }
    expect_all_tasks_right(puzzle,
                           {.limit = 0,
                            .strategy = dice.pick({kInterleaved, kInterleaved, kBranchAndBound, kCoreGuided}),
                            .threads = dice.pick<std::size_t>({1, 1, 1, 2})},
                           settings);
  }
}

/// A puzzle is solved before a second thread has started, so sharing needs a longer search.
void refute_pigeons_in_threads(solver::TechniqueCounts& counts) {
  const std::string pigeons = "1 { in(P,1..7) } 1 :- P = 1..8. :- in(P,H), in(Q,H), P < Q.";
  for (int left = 100; left > 0 && counts[&solver::Techniques::sharing] == 0; --left) {
    EXPECT_EQ(
        describe(solve(pigeons, {.threads = 2}, {}, {.techniques = {.counting = false, .counts = &counts}})),
        "none");
  }
}

TEST(EagerTechniques, AllActAndKeepTheAnswerSets) {
  solver::TechniqueCounts counts;
  try_puzzles(reference::random_sums, 1500, counts);
  try_puzzles(reference::random_totals, 150, counts);
  try_puzzles(reference::random_clauses, 400, counts);
  try_puzzles(reference::random_saturation, 200, counts);
  try_puzzles(reference::random_joins, 300, counts);
  try_puzzles(reference::random_constraints, 400, counts);
  try_puzzles(reference::random_next_values, 300, counts);
  try_puzzles(reference::random_plans, 100, counts);
  try_puzzles(reference::random_assignments, 200, counts);
  try_puzzles(reference::random_formulas, 300, counts);
  refute_pigeons_in_threads(counts);
  const bool has_tried_all = !has_fewer_seeds() && !HasFailure();
  for (const auto& [name, technique] : solver::kTechniqueNames) {
    RecordProperty(std::string(name), std::to_string(counts[technique]));
    EXPECT_TRUE(counts[technique] > 0 || !has_tried_all) << name << " has never acted";
  }
}

}  // namespace hexane::tests::eager_techniques_test
