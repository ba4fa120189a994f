#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "tests/reference/dice.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::chains_test {

/// Comparisons of linear terms in X and Y, which it can print and evaluate.
class RandomChain {
 public:
  explicit RandomChain(reference::Dice& dice)
      : is_negated_(dice.percent(30)), terms_(dice.several(2, 4, [&] {
          return std::array{dice.between(-2, 2), dice.between(-1, 1), dice.between(-6, 6)};
        })) {
    while (links_.size() + 1 < terms_.size()) {
      links_.push_back(dice.pick<std::string>({"<", "<=", "<", "<=", ">", ">=", "=", "!="}));
    }
  }

  std::string text() const {
    std::string result = is_negated_ ? "not " : "";
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      result += fmt::format("{}*X + {}*Y + {} {} ", terms_[i][0], terms_[i][1], terms_[i][2],
                            i < links_.size() ? links_[i] : "");
    }
    return result;
  }

  bool holds(int x, int y) const {
    const auto value = [&](std::size_t i) { return terms_[i][0] * x + terms_[i][1] * y + terms_[i][2]; };
    bool all_hold = true;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const int difference = value(i + 1) - value(i);
      const std::string unequal = difference > 0 ? "<" : ">";
      all_hold &= links_[i] == "!=" ? difference != 0 : contains(links_[i], difference == 0 ? "=" : unequal);
    }
    return all_hold != is_negated_;
  }

 private:
  bool is_negated_;
  std::vector<std::array<int, 3>> terms_;
  std::vector<std::string> links_;
};

constexpr int kFar = 60;

/// The answer set that has `p(X,Y)` wherever `holds`.
std::string pairs_where(const std::function<bool(int, int)>& holds) {
  reference::AnswerSet expected;
  for (int x = -kFar; x <= kFar; ++x) {
    for (int y = -kFar; y <= kFar; ++y) {
      if (holds(x, y)) {
        expected.shown.push_back(fmt::format("p({},{})", x, y));
      }
    }
  }
  std::ranges::sort(expected.shown);
  return describe({expected});
}

TEST(Chains, AreConjunctionsInEveryPlace) {
  constexpr std::array kPlaces{"p(X,Y) :- d(X,Y), {}.",
                               "p(X,Y) :- d(X,Y), {} : d(0,0).",
                               "p(X,Y) :- d(X,Y), #count {{ 1 : {} }} = 1.",
                               "p(X,Y) :- d(X,Y), 1 {{ {} }}.",
                               "p(X,Y) :- d(X,Y), not q(X,Y). q(X,Y) | {} :- d(X,Y).",
                               "{{ p(X,Y) : d(X,Y), {0} }} = N :- N = #count {{ X,Y : d(X,Y), {0} }}."};
  for (std::uint32_t seed = 0; seed < seed_count(300); ++seed) {
    reference::Dice dice(seed);
    const RandomChain chain(dice);
    const std::string program = "d(-3..3,-3..3). #show p/2. " +
                                fmt::format(fmt::runtime(kPlaces[seed % kPlaces.size()]), chain.text());
    ASSERT_EQ(describe(solve(program)), pairs_where([&](int x, int y) {
                return std::abs(x) <= 3 && std::abs(y) <= 3 && chain.holds(x, y);
              }))
        << program;
  }
}

TEST(Bounds, GiveExactlyTheIntegersThatSatisfyThem) {
  for (std::uint32_t seed = 0; seed < seed_count(300); ++seed) {
    reference::Dice dice(seed);
    const RandomChain chain(dice);
    const std::array sides{dice.between(-9, 2), dice.between(-2, 9), dice.between(-9, 2),
                           dice.between(-2, 9)};
    const std::string program = fmt::format("p(X,Y) :- {} < 2*X+Y <= {}, {} <= Y-X, not Y-X >= {}, {}.",
                                            sides[0], sides[1], sides[2], sides[3], chain.text());
    ASSERT_EQ(describe(solve(program)), pairs_where([&](int x, int y) {
                return sides[0] < 2 * x + y && 2 * x + y <= sides[1] && sides[2] <= y - x &&
                       y - x < sides[3] && chain.holds(x, y);
              }))
        << program;
  }
}

TEST(Bounds, WorkWithConstantsConditionsAndContradictions) {
  expect_answers({
      {"#const n = 3. p(X) :- 0 < X < n.", "{p(1) p(2)}"},
      {"n(X,N) :- 1 < X < 4, N = #count { Y : 0 < Y < X }.", "{n(2,1) n(3,2)}"},
      {"1 { p(X,Y) : 0 < Y < X } :- 1 < X < 3.", "{p(2,1)}"},
      {"p(X) :- 0 < X < Y < X, Y < 10**15.", "{}"},
      {"a :- 1 < (0;5) < 3. b :- 1 < 0..5 < 3.", "{b}"},
      {"d(1..5). :~ d(X), not 1 < X < 4. [1:1] #show.", "{}[3@1]"},
      {R"(n(N) :- &length["a\tb\r"](N). s("\r").)", R"({n(4) s("\r")})"},
  });
  expect_errors({{"p(X) :- 0 < X.", "1:13", "unsafe variable 'X'"},
                 {"q(a). p(X) :- q(Y), 0 < X < Y.", "1:25", "unsafe variable 'X'"}});
}

TEST(Bounds, WorkInTheOtherCommands) {
  const std::string program =
      "got(1). got(3).\nneed(X) :- 0 < X <= 3.\n:- need(X), not got(X), not 4 < X < 9.\n";
  const CommandResult explained = run_hexane({"explain", "--suggest"}, program);
  EXPECT_TRUE(contains(explained.out, "got(2)") && explained.status == 0)
      << explained.out << explained.messages;
  EXPECT_EQ(run_hexane({"trace"}, program).status, 0);
  EXPECT_EQ(describe(solve(run_hexane({"ground", "--text"}, program + "got(2). #show need/1.").out)),
            "{need(1) need(2) need(3)}");
  EXPECT_EQ(run_hexane({"--verify"}, program + "got(2).").status, 30);
}

TEST(BeginnersMistakes, AreNamed) {
  expect_errors({
      {"seat(1,1) % the first\nseat(1,2).", "1:10", "a full stop is missing"},
      {"a :- b\n\nc :- d.", "1:7", "or a comma"},
      {"#show a/0\n:- a.", "1:10", "a full stop is missing"},
      {"#domain time(T).", "1:1", "gringo 3"},
      {"#hide.", "1:1", "#show"},
      {"#minimize [ a = 1 ].", "1:1", "gringo 3"},
      {":- &sum(a) { x } > 3.", "1:4", "theory atom"},
  });
  using namespace std::string_literals;
  EXPECT_TRUE(contains(run_hexane({}, "\x1F\x8B\x08\0\0"s).messages, "gzip"));
  const std::string binary = run_hexane({},
                                        "\x7F"
                                        "ELF\2\1\1\0\0\0secret"s)
                                 .messages;
  EXPECT_TRUE(contains(binary, "error") && !contains(binary, "secret")) << binary;
}

TEST(Chains, HaveNoInstanceIfAnyTermHasNoValue) {
  for (const char* chain :
       {"1 < 0 < (1..0)", "(1..0) < 1 < 0", "1 < 0 < 1/0", "1 < 2 < 1/0", "1 < 0 < 2 < a+1"}) {
    EXPECT_EQ(describe(solve(std::string("b. a :- not ") + chain + ".")), "{b}") << chain;
  }
  EXPECT_EQ(describe(solve("a :- not 1 < 0 < (1..2).")), "{a}");
}

TEST(Chains, AreRefusedBeforeAConditionIfATermHasSeveralValues) {
  expect_errors({{"{p}. q :- 1 < (0;2) < 3 : p.", "1:15", "several values"},
                 {"{p}. q :- not 1 < 2 < 0..3 : p.", "1:24", "several values"}});
}

}  // namespace hexane::tests::chains_test
