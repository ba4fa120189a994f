#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <ranges>
#include <set>
#include <string>
#include <vector>

#include "tests/reference/dice.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::compared_atoms_test {

constexpr int kBits = 5;

/// `p(key,value,tag)` holds if the guessed bit does. The bit 0 is a fact.
struct Row {
  int key;
  int value;
  int tag;
  int bit;
};

struct Relation {
  const char* text;
  std::function<bool(int, int)> holds;
};

/// Most rows need a bit that is never true, so that one row decides a comparison.
std::vector<Row> random_rows(reference::Dice& dice, int count) {
  return dice.several(count, count, [&] {
    return Row{dice.between(1, 2), dice.between(1, count), dice.between(1, 2),
               dice.between(1, count) <= 8 ? dice.between(0, kBits - 1) : kBits};
  });
}

std::string program_for(const std::vector<Row>& rows, const Relation& relation, bool has_constraint) {
  std::string text =
      fmt::format("b(0). {{ b(1..{0}) }}. :- b({0}). #show b/1. #show some/2. #show apart/0.", kBits);
  for (const auto [key, value, tag, bit] : rows) {
    text += fmt::format(" p({},{},{}) :- b({}). limit({}).", key, value, tag, bit, value);
  }
  text += fmt::format(
      " some(K,L) :- K = 1..2, p(K,X,_), limit(L), L \\ 4 = 0, X {0} L + 1. apart :- p(1,X,T), p(2,Y,T), Y "
      "{0} X.",
      relation.text);
  return text + (has_constraint ? fmt::format(" :- p(1,X,_), p(2,Y,_), X {} Y.", relation.text) : "");
}

AnswerSets by_brute_force(const std::vector<Row>& rows, const Relation& relation, bool has_constraint) {
  AnswerSets expected;
  for (unsigned bits = 1; bits < 1U << kBits; bits += 2) {
    const auto is_true = [&](int bit) { return (bits >> bit) % 2 == 1; };
    std::set<std::string> shown;
    bool is_violated = false;
    for (int bit = 0; bit < kBits; ++bit) {
      shown.insert(fmt::format("b({})", is_true(bit) ? bit : 0));
    }
    for (const Row& row : rows | std::views::filter([&](const Row& one) { return is_true(one.bit); })) {
      for (const Row& other : rows) {
        const bool is_pair = row.key == 1 && other.key == 2 && is_true(other.bit);
        is_violated |= is_pair && has_constraint && relation.holds(row.value, other.value);
        shown.insert(is_pair && row.tag == other.tag && relation.holds(other.value, row.value) ? "apart"
                                                                                               : "b(0)");
        if (other.value % 4 == 0 && relation.holds(row.value, other.value + 1)) {
          shown.insert(fmt::format("some({},{})", row.key, other.value));
        }
      }
    }
    expected.insert(expected.end(), is_violated ? 0 : 1, {.shown = {shown.begin(), shown.end()}});
  }
  return expected;
}

TEST(ComparedAtoms, AgreeWithBruteForceWhetherOnOrOff) {
  const std::array<Relation, 5> relations{{{"<", std::less<>()},
                                           {"<=", std::less_equal<>()},
                                           {">", std::greater<>()},
                                           {">=", std::greater_equal<>()},
                                           {"!=", std::not_equal_to<>()}}};
  for (std::uint32_t seed = 0; seed < seed_count(40); ++seed) {
    reference::Dice dice(seed);
    const Relation& relation = relations.at(seed % relations.size());
    const bool has_constraint = seed % 4 == 3;
    const std::vector<Row> rows = random_rows(dice, has_constraint ? 400 : 100);
    const std::string text = program_for(rows, relation, has_constraint);
    const std::string expected = describe(by_brute_force(rows, relation, has_constraint));
    const Solved split = solve(text);
    const Solved plain = solve(text, all_answer_sets(), {}, {.techniques = {.comparison_splitting = false}});
    ASSERT_EQ(describe(split), expected) << text;
    ASSERT_EQ(describe(plain), expected) << text;
    EXPECT_LT(split.statistics.rules, plain.statistics.rules) << text;
  }
}

TEST(ComparedAtoms, TakeRulesInTheNumberOfRows) {
  const Solved solved = solve("{ at(1..300) }. :- at(X), at(Y), X != Y.", {.limit = 0, .only_counts = true});
  EXPECT_EQ(solved.summary.models, 301U);
  EXPECT_LT(solved.statistics.rules, 3000U);
}

}  // namespace hexane::tests::compared_atoms_test
