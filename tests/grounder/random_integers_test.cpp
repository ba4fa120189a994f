// The built-in theory atoms against brute force, by every way in.

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "tests/reference/dice.hpp"
#include "tests/reference/integer_puzzles.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::random_integers_test {

using Mode = hex::Task::OptimisationMode;
using reference::IntegerPuzzle;

void for_each_puzzle(
    std::uint32_t seeds,
    const std::function<void(const IntegerPuzzle&, const std::string&, reference::Dice&)>& test) {
  for (std::uint32_t seed = 0; seed < seed_count(seeds) && !testing::Test::HasFailure(); ++seed) {
    const IntegerPuzzle puzzle = reference::random_integers(seed);
    const std::string text = puzzle.rules + IntegerPuzzle::facts(puzzle.input);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, text));
    reference::Dice dice(~seed);
    EXPECT_NO_THROW(test(puzzle, text, dice));
  }
}

/// Without the values that are only some of many that are right.
std::string comparable(AnswerSets answers, const IntegerPuzzle& puzzle) {
  for (reference::AnswerSet& answer : answers) {
    std::erase_if(answer.shown, [&](const std::string& atom) {
      return !puzzle.has_least_values && atom.starts_with("dl(");
    });
  }
  return describe(std::move(answers));
}

TEST(RandomIntegers, HaveTheAnswersOfBruteForce) {
  for_each_puzzle(1500, [](const IntegerPuzzle& puzzle, const std::string& text, reference::Dice& dice) {
    const AnswerSets all = puzzle.answers(puzzle.input);
    const AnswerSets best = reference::optimal_answer_sets(all);
    const Settings settings{
        .techniques = {.value_literals = dice.percent(50), .are_eager = dice.percent(50)}};
    hex::Task task{.limit = 0,
                   .optimisation = Mode::kEnumerate,
                   .threads = dice.pick<std::size_t>({1, 1, 1, 2}),
                   .verifies = dice.percent(20)};
    const Solved solved = solve(text, task, {}, settings);
    EXPECT_EQ(solved.error + comparable(solved.models, puzzle), describe(all));
    task.optimisation = Mode::kAllOptimal;
    EXPECT_EQ(comparable(best_of(solve(text, task, {}, settings)), puzzle), describe(best));
    task.optimisation = Mode::kOptimum;
    const AnswerSets improving = solve(text, task, {}, settings).models;
    EXPECT_TRUE(best.empty() ? improving.empty()
                             : !improving.empty() && improving.back().cost == best[0].cost);
  });
}

TEST(RandomIntegers, AreSharedOutAmongParts) {
  for_each_puzzle(150, [](const IntegerPuzzle& puzzle, const std::string& text, reference::Dice& /*dice*/) {
    AnswerSets found;
    for (const std::size_t number : {0U, 1U, 2U}) {
      std::ranges::copy(
          solve(text, {.limit = 0, .optimisation = Mode::kEnumerate, .part = {{number, 3}}}).models,
          std::back_inserter(found));
    }
    EXPECT_EQ(comparable(found, puzzle), describe(puzzle.answers(puzzle.input)));
  });
}

TEST(RandomIntegers, AreTheSameAfterGround) {
  for_each_puzzle(300, [](const IntegerPuzzle& puzzle, const std::string& text, reference::Dice& dice) {
    const std::string ground = run_hexane({"ground", dice.percent(50) ? "--text" : "-"}, text).out;
    AnswerSets got = solve(ground).models;
    AnswerSets all = puzzle.answers(puzzle.input);
    // The guess about an atom in a body has become an ordinary atom, so an answer set may come twice.
    for (AnswerSets* answers : {&got, &all}) {
      for (reference::AnswerSet& answer : *answers) {
        std::erase_if(answer.shown, [](const std::string& atom) { return atom.starts_with("dl("); });
      }
      std::ranges::sort(*answers);
      answers->erase(puzzle.has_only_differences ? std::ranges::unique(*answers).begin() : answers->end(),
                     answers->end());
    }
    EXPECT_EQ(describe(got), describe(all)) << ground;
  });
}

unsigned input_of(const nlohmann::json& atoms) {
  unsigned input = 0;
  std::ranges::for_each(
      atoms, [&](const std::string& atom) { input |= 1U << static_cast<unsigned>(atom[3] - '0'); });
  return input;
}

TEST(RandomIntegers, HaveMinimalReasons) {
  int reasons = 0;
  for_each_puzzle(700, [&](const IntegerPuzzle& puzzle, const std::string& text, reference::Dice& /*dice*/) {
    const CommandResult result = run_hexane({"explain", "--domain=in(0..2)", "--json", "--verify"}, text);
    ASSERT_EQ(result.status, 0) << result.messages;
    const auto document = nlohmann::json::parse(result.out);
    ASSERT_EQ(document["Result"] == "INCONSISTENT", puzzle.answers(puzzle.input).empty());
    const auto is_reason = [&](unsigned present, unsigned absent) {
      return std::ranges::none_of(std::views::iota(0U, 8U), [&](unsigned input) {
        return (input & present) == present && (input & absent) == 0 && !puzzle.answers(input).empty();
      });
    };
    for (const auto& reason : document["Reasons"]) {
      const unsigned present = input_of(reason["Present"]);
      const unsigned absent = input_of(reason["Absent"]);
      EXPECT_TRUE(is_reason(present, absent) && !reason["Steps"].empty()) << reason;
      for (const unsigned bit : {1U, 2U, 4U}) {
        EXPECT_TRUE(((present | absent) & bit) == 0 || !is_reason(present & ~bit, absent & ~bit)) << reason;
      }
      ++reasons;
    }
  });
  EXPECT_TRUE(has_fewer_seeds() || reasons > 100) << reasons;
}

TEST(RandomIntegers, CanBeTracedAndMended) {
  for_each_puzzle(120, [](const IntegerPuzzle& puzzle, const std::string& text, reference::Dice& /*dice*/) {
    const bool is_consistent = !puzzle.answers(puzzle.input).empty();
    const CommandResult traced = run_hexane({"trace", "--conflicts=100000", "--json"}, text);
    ASSERT_EQ(traced.status, 0) << traced.messages;
    EXPECT_EQ(nlohmann::json::parse(traced.out)["Result"], is_consistent ? "SATISFIABLE" : "UNSATISFIABLE");
    const CommandResult mended = run_hexane({"explain", "--suggest", "--verify", "--json", "-n", "2"}, text);
    ASSERT_EQ(mended.status, 0) << mended.messages;
    EXPECT_EQ(nlohmann::json::parse(mended.out)["Result"], is_consistent ? "CONSISTENT" : "INCONSISTENT");
  });
}

}  // namespace hexane::tests::random_integers_test
