#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::heuristics_test {

using Modifier = solver::Advice::Modifier;

reference::Program program_for(std::uint32_t seed) {
  return reference::random_program(seed, reference::random_features(seed, reference::kAllFeatures));
}

TEST(Heuristics, KeepTheAnswerSets) {
  for (std::uint32_t seed = 0; seed < seed_count(300); ++seed) {
    reference::Dice dice(seed);
    hex::Task task = all_answer_sets();
    task.threads = 1 + seed % 2;
    task.heuristics = {.is_on = seed % 3 != 0,
                       .by_default = {{static_cast<Modifier>(dice.between(0, 5)), dice.between(-2, 2),
                                       static_cast<std::uint32_t>(dice.between(0, 31))}}};
    task.steering = {static_cast<solver::Steering::FirstSigns>(dice.between(0, 3)),
                     dice.pick({0.0, 0.5, 1.0})};
    const reference::Program program = program_for(seed);
    const std::string text = reference::to_text(program);
    ASSERT_EQ(describe(solve(text, task)), describe(reference::answer_sets(program))) << text;
  }
}

TEST(Heuristics, ListEachMinimalShownSetOnce) {
  hex::Task task{.limit = 0, .optimisation = hex::Task::OptimisationMode::kIgnore};
  task.heuristics = {true, {{Modifier::kFalseAtLevel, 1, hex::HeuristicOptions::kShown}}, true};
  for (std::uint32_t seed = 0; seed < seed_count(400); ++seed) {
    reference::Program program = program_for(seed);
    // With nothing to advise on, all answer sets would be listed.
    program.statements.emplace_back(reference::ShowTerm{});
    const AnswerSets all = reference::answer_sets(program);
    AnswerSets minimal;
    for (const reference::AnswerSet& one : all) {
      const auto is_inside = [&](const reference::AnswerSet& other) {
        return std::ranges::includes(one.shown, other.shown);
      };
      const auto is_smaller = [&](const reference::AnswerSet& other) {
        return is_inside(other) && other.shown != one.shown;
      };
      if (std::ranges::none_of(all, is_smaller) && std::ranges::none_of(minimal, is_inside)) {
        minimal.push_back({one.shown});
      }
    }
    const std::string text = reference::to_text(program);
    ASSERT_EQ(describe(solve(text, task)), describe(minimal)) << text;
  }
}

TEST(Heuristics, ChooseTheFirstAnswerSet) {
  expect_answers(
      {
          {"{a;b}. #heuristic a. [1,sign] #heuristic b. [-1,sign]", "{a}"},
          {"1{a;b;c}1. #heuristic a. [1,true] #heuristic b. [3,true] #heuristic c. [2,true]", "{b}"},
          {"1{a;b;c}. #heuristic a. [3,false] #heuristic b. [1,false] #heuristic c. [2,false]", "{b}"},
          {"1{a;b}1. #heuristic a. [1,sign] #heuristic b. [1,sign] #heuristic a. [-1,level]", "{b}"},
          {"1{a;b;c}1. #heuristic a. [1,sign] #heuristic b. [1,sign] #heuristic c. [1,sign] #heuristic b. "
           "[2,init]",
           "{b}"},
          {"{a}. #heuristic a. [1@2,sign] #heuristic a. [-1@1,sign]", "{a}"},
          {"{a;b}. #heuristic a. [2,true] #heuristic b : a. [1,true] #heuristic b : not a. [1@5,false]",
           "{a b}"},
          {"{a;b}. #heuristic a. [2,false] #heuristic b : a. [1@5,true] #heuristic b. [1,false]", "{}"},
      },
      {.heuristics = {.is_on = true}});
}

TEST(Heuristics, SurviveALongSearchAndAFactorChangesIt) {
  const auto conflicts = [](const std::string& advice) {
    const Solved solved = solve("1 { in(P,1..7) } :- P = 1..8. :- in(P,H), in(Q,H), P < Q." + advice,
                                {.heuristics = {.is_on = true}}, {}, {.techniques = {.counting = false}});
    EXPECT_EQ(describe(solved), "none");
    return solved.statistics.search.conflicts;
  };
  const std::string conditional = "#heuristic in(P,H) : in(P-1,H-1). [P,true]";
  EXPECT_NE(conflicts(conditional + "#heuristic in(P,3). [1,factor]"),
            conflicts(conditional + "#heuristic in(P,3). [9,factor]"));
}

}  // namespace hexane::tests::heuristics_test
