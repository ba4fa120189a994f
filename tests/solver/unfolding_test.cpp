#include <gtest/gtest.h>

#include <cstdint>
#include <string>
#include <vector>

#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::unfolding_test {

using Names = std::vector<std::string>;

reference::Literal literal(const std::string& name, bool is_positive = true) {
  return {is_positive ? reference::Sign::kPositive : reference::Sign::kNot, reference::Atom{name}};
}

/// Head cycles over a to e, which run through the atoms t to w. These have one rule and one reader, mostly.
reference::Program program_with_definitions(reference::Dice& dice) {
  const Names guessed{"a", "b", "c", "d", "e"};
  reference::Program program;
  const auto add = [&](const Names& heads, const Names& body) {
    reference::Disjunction disjunction;
    for (const std::string& head : heads) {
      disjunction.elements.push_back({literal(head)});
    }
    reference::Rule rule{disjunction};
    for (const std::string& name : body) {
      rule.body.emplace_back(literal(name, dice.percent(90)));
    }
    program.statements.emplace_back(rule);
  };
  const auto some = [&](int least, int most) {
    return dice.several(least, most, [&] { return dice.pick(guessed); });
  };
  add({"a", "b"}, {});
  add({"c", "d", "e"}, some(0, 1));
  const Names defined{"t", "u", "v", "w"};
  for (std::size_t index = 0; index < defined.size(); ++index) {
    const bool is_read_by_next = index % 2 == 0 && dice.percent(40);
    add({defined[index]}, some(1, 2));
    if (is_read_by_next) {
      add({defined[index + 1]}, {defined[index], dice.pick(guessed)});
      ++index;
    }
    add(some(1, 2), {defined[index]});
  }
  for (int left = dice.between(1, 4); left > 0; --left) {
    add({dice.pick(dice.percent(25) ? defined : guessed)}, {dice.pick(dice.percent(15) ? defined : guessed)});
  }
  return program;
}

TEST(RandomUnfolding, KeepsTheAnswerSets) {
  for (std::uint32_t seed = 0; seed < seed_count(1500) && !testing::Test::HasFailure(); ++seed) {
    reference::Dice dice(seed);
    const reference::Program program = program_with_definitions(dice);
    const std::string text = reference::to_text(program);
    EXPECT_EQ(describe(solve(text, all_answer_sets())), describe(reference::answer_sets(program))) << text;
  }
}

TEST(Unfolding, ShortensLoopNogoods) {
  // No term holds without y, whatever x is, and one counterexample can show that.
  const std::string program =
      "{ x(1..10) }. y | n. t(I,1) :- x(I), y. t(I,0) :- not x(I), y, I = 1..10. ok :- t(I,S). ok :- y, n. "
      "y :- ok. n :- ok. :- not ok.";
  const Solved with = solve(program, {});
  const Solved without = solve(program, {}, {}, {.techniques = {.unfolding = false}});
  EXPECT_EQ(describe(with) + describe(without), "nonenone");
  EXPECT_LE(with.statistics.search.conflicts, 2U);
  EXPECT_GT(without.statistics.search.conflicts, 100U);
}

}  // namespace hexane::tests::unfolding_test
