#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <string>
#include <vector>

#include "tests/reference/builders.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/printer.hpp"
#include "tests/reference/terms.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::totals_test {

using namespace reference;  // NOLINT(google-build-using-namespace)

/// A guess, a total over it, and uses of the total, of which many can be made direct.
class RandomTotal {
 public:
  explicit RandomTotal(std::uint32_t seed) : dice_(seed), has_key_(dice_.percent(40)) {
    add(choice_rule({atom("a", {interval(number(1), number(3))})}));
    add(fact(atom("k", {interval(number(1), number(2))})));
    for (int item = 1; item <= 3; ++item) {
      add(fact(atom("w", {number(item), dice_.percent(5) ? constant("x") : number(dice_.between(-1, 2))})));
    }
    sum_.function =
        dice_.pick({AggregateFunction::kSum, AggregateFunction::kSumPlus, AggregateFunction::kCount});
    sum_.elements = dice_.several(1, 2, [&] { return element(); });
    add(rule(total(variable("C")), definition()));
    for (int left = dice_.between(0, 3); left > 0; --left) {
      add_use();
    }
    if (dice_.percent(30)) {
      add(fact(atom("a", {number(3)})));
    }
    // Its priority is there only if the grounder finds that the literal can hold.
    if (dice_.percent(40)) {
      add(WeakConstraint{.body = {Literal{dice_.pick({Sign::kPositive, Sign::kNot}), atom("b")}},
                         .weight = number(1),
                         .priority = number(2)});
    }
    if (dice_.percent(20)) {
      add(ShowSignature{"a", 1});
    }
  }

  Program program;

 private:
  void add(Statement statement) { program.statements.push_back(std::move(statement)); }

  Atom total(const Term& value, const Term& key = variable("K")) const {
    return atom("t", has_key_ ? std::vector{key, value} : std::vector{value});
  }

  AggregateElement element() {
    AggregateElement result{
        .tuple = {variable("W")},
        .condition = {positive(atom("w", {variable("I"), variable("W")})),
                      {dice_.pick({Sign::kPositive, Sign::kNot}), atom("a", {variable("I")})}}};
    if (dice_.percent(70)) {
      result.tuple.push_back(variable("I"));
    }
    if (has_key_) {
      result.condition.push_back(comparison(variable("I"), relation(), variable("K")));
    }
    return result;
  }

  Body definition() {
    Aggregate assignment = sum_;
    assignment.left = Guard{Relation::kEqual, variable("C")};
    Body body{assignment};
    if (has_key_) {
      body.emplace_back(positive(atom("k", {variable("K")})));
    }
    if (dice_.percent(20)) {
      body.emplace_back(positive(atom("a", {number(1)})));
    }
    if (dice_.percent(15)) {
      body.emplace_back(bound());
    }
    return body;
  }

  Relation relation() { return static_cast<Relation>(dice_.between(0, 5)); }

  Term expression() {
    Term term = variable("C");
    for (int left = dice_.between(-1, 2); left > 0; --left) {
      const Term other = has_key_ && dice_.percent(30) ? variable("K") : number(dice_.between(-2, 3));
      const std::string operation = dice_.pick({"+", "-", "*", "+", "-", "*", "/"});
      term = dice_.percent(50) ? binary(term, operation, other) : binary(other, operation, term);
    }
    return term;
  }

  Literal bound() {
    const Term left = expression();
    const Relation how = relation();
    const Term right = dice_.percent(5) ? constant("x") : number(dice_.between(-1, 4));
    return dice_.percent(50) ? comparison(left, how, right) : comparison(right, how, left);
  }

  Body use() { return dice_.percent(25) ? definition() : Body{positive(total(variable("C")))}; }

  void add_cost() {
    WeakConstraint cost{.body = use(), .weight = expression(), .priority = number(dice_.between(0, 1))};
    if (has_key_ && dice_.percent(80)) {
      cost.terms.push_back(variable("K"));
    }
    if (dice_.percent(30)) {
      cost.terms.push_back(dice_.pick({variable("C"), constant("x"), constant("y")}));
    }
    for (int left = dice_.between(-1, 2); left > 0; --left) {
      cost.body.emplace_back(bound());
    }
    add(cost);
  }

  void add_use() {
    const int kind = dice_.between(0, 9);
    if (kind < 4) {
      add_cost();
    } else if (kind < 8) {
      Body body = use();
      for (int left = dice_.between(kind < 6 ? 1 : 0, 2); left > 0; --left) {
        body.emplace_back(bound());
      }
      // The last of these heads makes the total recursive.
      add(kind < 6 ? constraint(body)
                   : rule(dice_.pick({atom("b"), atom("b"), atom("a", {number(2)})}), body));
    } else if (kind == 8) {
      const Sign sign = dice_.pick({Sign::kPositive, Sign::kNot, Sign::kNotNot});
      const Term value = number(dice_.between(0, 2));
      add(rule(atom("b"), {Literal{sign, total(value, dice_.percent(50) ? number(1) : anonymous())}}));
    } else {
      add(constraint({positive(total(variable("C"), anonymous())), positive(atom("k", {variable("C")}))}));
    }
  }

  Dice dice_;
  bool has_key_;
  Aggregate sum_;
};

TEST(DirectTotals, KeepTheAnswerSetsAndCostsOfRandomPrograms) {
  std::uint32_t compared = 0;
  std::uint32_t changed = 0;
  for (std::uint32_t seed = 0; seed < seed_count(300); ++seed) {
    const Program program = RandomTotal(seed).program;
    const std::string text = to_text(program);
    const Solved direct = solve(text);
    const Solved plain = solve(text, all_answer_sets(), {}, {.techniques = {.direct_totals = false}});
    ASSERT_EQ(describe(direct), describe(plain)) << text;
    changed += direct.statistics.rules != plain.statistics.rules ? 1 : 0;
    try {
      ASSERT_EQ(describe(direct), describe(answer_sets(program))) << text;
      ++compared;
    } catch (const TooLarge&) {
      continue;
    }
  }
  EXPECT_GE(compared, seed_count(300) / 3);
  EXPECT_GE(changed, seed_count(300) / 4);
}

// A cost that is always 0 changes no answer set, but makes the run an optimisation.
TEST(DirectTotals, KeepThePrioritiesOfRandomPrograms) {
  for (std::uint32_t seed = 0; seed < seed_count(2000); ++seed) {
    const std::string text = to_text(RandomTotal(seed).program);
    const Solved direct = solve(text);
    const Solved plain = solve(text, all_answer_sets(), {}, {.techniques = {.direct_totals = false}});
    ASSERT_EQ(direct.priorities, plain.priorities) << text;
    ASSERT_EQ(describe(direct), describe(plain)) << text;
  }
}

constexpr std::string_view kItems =
    "item(I,2**I) :- I = 1..40. { take(I) } :- item(I,_). :- not take(3). :- not take(40).\n";

TEST(DirectTotals, NeedNoRuleForEachValue) {
  const std::string total = "total(C) :- C = #sum { W,I : take(I), item(I,W) }. #show total/1. ";
  const std::int64_t least = (std::int64_t{1} << 40) + 8;
  for (const std::string& use :
       {std::string("#minimize { C : total(C) }."), std::string("#maximize { 5-2*C : total(C) }."),
        fmt::format(":- total(C), C > {}. :~ total(C), 100 < C, C < 103. [C]", least),
        fmt::format(":- total(C), C > {}.", least), fmt::format(":- not total({}).", least)}) {
    const Solved solved = solve(fmt::format("{}{}{}", kItems, total, use), {});
    EXPECT_EQ(solved.models.back().shown, std::vector{fmt::format("total({})", least)}) << use;
    EXPECT_LT(solved.statistics.rules, 500U) << use;
  }
}

TEST(DirectTotals, LeaveWhatTheyCouldChange) {
  expect_answers({
      // Equal tuples count once.
      {"{a}. s(C) :- C = #sum{2:a}. t(C) :- C = #sum{2:a}. :~ s(C). [C] :~ t(C). [C] #show a/0.",
       "{} {a}[2@0]"},
      {"{a}. t(C) :- C = #count{1:a}. t(1). :~ t(C). [C]", "{a t(1)}[1@0] {t(0) t(1)}[1@0]"},
      {"{a}. t(C) :- C = #count{1:a}. -t(1).", "{-t(1) t(0)}"},
      {"{a}. t(C) :- C = #count{1:a}. #show t(1).", "{a t(1)} {t(0) t(1)}"},
      {"{a}. t(C) :- C = #count{1:a}. n(N) :- &count[t](N). #show n/1.", "{n(1)} {n(1)}"},
      {"{a}. t(C,x) :- C = #count{1:a}.", "{a t(1,x)} {t(0,x)}"},
  });
  const Solved brave = solve("{a}. t(C) :- C = #count{1:a}.", {.consequences = solver::Consequence::kBrave});
  EXPECT_EQ(describe({brave.models.back()}), "{a t(0) t(1)}");
  EXPECT_EQ(describe(solve("{a}. t(C) :- C = #count{1:a}. #show t/1.", {.limit = 0, .projects = true})),
            "{t(0)} {t(1)}");
  expect_errors({{"{a}. t(C) :- C = #sum{W:a}. :~ t(C). [C]", "1:23", "unsafe variable 'W'"}});
}

TEST(DirectTotals, HaveNoCostThatCanNeverApply) {
  const auto priorities = [](const std::string& rest, const std::string& use) {
    return solve("{a;b;c}. k(2). t(C) :- C = #sum{1:a; 4:b" + rest + ". " + use).priorities.size();
  };
  for (const std::string use :
       {":~ t(C), C = 2. [C]", ":~ t(C), 1 < C, C < 4. [C]", ":~ t(C), C > 4, C < 1. [C]",
        ":~ t(C), 2*C = 9. [1]", ":~ t(3). [1]", ":~ t(C), k(C). [1]", "d :- t(C), C = 2. :~ d. [1]",
        "d :- not t(2). :~ not d. [1]"}) {
    EXPECT_EQ(priorities("}", use), 0U) << use;
  }
  EXPECT_EQ(priorities("}, C > 1", ":~ t(C), C < 4. [C]"), 0U);
  EXPECT_EQ(priorities("; 9}, c", ":~ t(4). [1]"), 0U);
  EXPECT_EQ(priorities("}", ":~ t(C), 1 < C, C < 5. [C]"), 1U);
  EXPECT_EQ(priorities("}", "d :- t(C), C >= 0. :~ not d. [1]"), 1U);
  expect_answers({{"{a}. t(C) :- C = #sum{4:a}. #external e : t(2). [true] #show e/0.", "{} {}"}});
}

TEST(ManyValues, GetAWarningWithTheDirectForm) {
  const std::string program =
      "{ take(1..14) }.\ntotal(C) :- C = #sum { 2**I : take(I) }.\nodd :- total(C), C & 1 = 1.";
  const std::string messages = run_hexane({"-q"}, program).messages;
  EXPECT_TRUE(contains(messages, ":2:") && contains(messages, "#minimize { W,X : p(X,W) }")) << messages;
  EXPECT_EQ(run_hexane({"-q"}, program.substr(0, program.rfind('\n'))).messages, "");
}

}  // namespace hexane::tests::totals_test
