#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <numeric>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "tests/analysis/explained.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/layered_programs.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/weakened_sources.hpp"

namespace hexane::tests::units_test {

using analysis::Strategy;
using reference::Shape;
using Mode = hex::Task::OptimisationMode;
using Solve = std::function<Solved(const hex::Task&)>;

constexpr std::array kStrategies{Strategy::kAuto, Strategy::kMonolithic, Strategy::kSplit,
                                 Strategy::kTransUnit};

AnswerSets distinct_without_costs(AnswerSets answer_sets) {
  std::ranges::for_each(answer_sets, [](reference::AnswerSet& answer_set) { answer_set.cost.clear(); });
  std::sort(answer_sets.begin(), answer_sets.end());
  answer_sets.erase(std::unique(answer_sets.begin(), answer_sets.end()), answer_sets.end());
  return answer_sets;
}

void check_all_modes(const Solve& solve_for, const AnswerSets& all) {
  EXPECT_EQ(describe(solve_for(all_answer_sets())), describe(all));
  const Solved best = solve_for({.limit = 0, .optimisation = Mode::kAllOptimal});
  EXPECT_EQ(describe(best.summary.is_optimum_proved ? best.optimal_models : best.models),
            describe(reference::optimal_answer_sets(all)));
  EXPECT_EQ(describe(solve_for({.limit = 0, .optimisation = Mode::kIgnore, .projects = true})),
            describe(distinct_without_costs(all)));
  for (const auto kind : {solver::Consequence::kBrave, solver::Consequence::kCautious}) {
    const Solved solved = solve_for({.optimisation = Mode::kIgnore, .consequences = kind});
    ASSERT_EQ(solved.models.empty(), all.empty());
    EXPECT_TRUE(all.empty() || solved.models.back().shown == consequences_of(all, kind));
  }
}

void check_all_strategies(const reference::Program& program) {
  const std::string text = reference::to_text(program);
  const AnswerSets all = reference::answer_sets(program);
  for (const AddSources& sources : {AddSources(), weakened_built_ins(drop_all)}) {
    for (const Strategy strategy : kStrategies) {
      SCOPED_TRACE(fmt::format("strategy {}, {} promises\n{}", static_cast<int>(strategy),
                               sources ? "without" : "with", text));
      check_all_modes([&](const hex::Task& task) { return solve(text, task, sources, {strategy}); }, all);
    }
  }
}

void check_shape(Shape shape, const std::string& last_unit) {
  for (std::uint32_t seed = 0; seed < seed_count(150) && !testing::Test::HasFailure(); ++seed) {
    const reference::Program program = reference::random_layered_program(seed, shape);
    EXPECT_TRUE(contains(run_hexane({"ground", "--units"}, reference::to_text(program)).out, last_unit));
    check_all_strategies(program);
  }
}

TEST(RandomUnits, InAChain) {
  check_shape(Shape::kChain, "Unit 3");
}

TEST(RandomUnits, InADiamond) {
  check_shape(Shape::kDiamond, "Unit 4");
}

TEST(RandomUnits, WithTheWholeLanguage) {
  for (std::uint32_t seed = 0; seed < seed_count(200) && !testing::Test::HasFailure(); ++seed) {
    reference::Features features = reference::random_features(seed, reference::kAllFeatures);
    features.external_atoms = features.variables = features.choices = true;
    check_all_strategies(reference::random_program(seed, features));
  }
}

std::string set_guessing(int size) {
  return fmt::format(
      "dom(1..{}). in(X) v out(X) :- dom(X). someIn :- in(X). r(X) :- &diff[dom,in](X). :- r(X), someIn.",
      size);
}

TEST(SetGuessing, TakesLinearlyManyEvaluationsOnlyWithReasons) {
  const Solved split = solve(set_guessing(8), all_answer_sets(), {}, {Strategy::kSplit});
  EXPECT_EQ(split.models.size(), 2U);
  EXPECT_GE(split.statistics.evaluations, 256U);
  EXPECT_EQ(split.statistics.reasons_pushed, 0U);
  const Solved learning = solve(set_guessing(60), all_answer_sets(), {}, {Strategy::kTransUnit});
  EXPECT_EQ(learning.models.size(), 2U);
  EXPECT_LE(learning.statistics.evaluations, 2 * 60U + 10);
  EXPECT_GT(learning.statistics.reasons_pushed, 0U);
}

TEST(SetGuessing, FindsSimilarReasonsTogether) {
  const Solved solved = solve(set_guessing(1000), all_answer_sets(), {}, {Strategy::kTransUnit});
  EXPECT_EQ(solved.models.size(), 2U);
  EXPECT_LE(solved.statistics.evaluations, 10U);
}

// The elements of a few groups go together, so that brute force need only try the groups.
TEST(SetGuessing, KeepsTheAnswerSetsWithSimilarReasons) {
  for (std::uint32_t seed = 0; seed < seed_count(40); ++seed) {
    std::mt19937 dice(seed);
    std::string text =
        "dom(0..79). { g(0..3) }. in(X) :- dom(X), g(X\\4). r(X) :- &diff[dom,in](X). #show g/1.";
    std::vector<unsigned> sets(16);
    std::iota(sets.begin(), sets.end(), 0);
    for (int rule = 0; rule < 3; ++rule) {
      const auto in = static_cast<unsigned>(dice() % 4);
      const auto out = static_cast<unsigned>(dice() % 4);
      text += fmt::format(" :- g({}), r(X), X\\4 >= {}, X > {}.", in, out, dice() % 70);
      std::erase_if(sets, [&](unsigned set) { return (set >> in) % 2 == 1 && (set >> out) != (15U >> out); });
    }
    AnswerSets expected;
    for (const unsigned set : sets) {
      std::vector<std::string>& shown = expected.emplace_back().shown;
      for (unsigned group = 0; group < 4; ++group) {
        shown.insert(shown.end(), (set >> group) % 2, fmt::format("g({})", group));
      }
    }
    ASSERT_EQ(describe(solve(text, all_answer_sets(), {}, {Strategy::kTransUnit})), describe(expected))
        << text;
  }
}

TEST(Reasons, AreShortWhereNoOutputCouldHelp) {
  // Whatever a black box returns, `bad` is ruled out with p(1), and then without it.
  const Solved solved =
      solve("{p(1..30)}. n(X) :- &count[p](X). bad :- p(1). bad :- not p(1). bad :- n(99). :- bad.",
            all_answer_sets(), weakened_built_ins(drop_all), {Strategy::kAuto});
  EXPECT_EQ(describe(solved), "none");
  EXPECT_LE(solved.statistics.evaluations, 4U);
}

TEST(Reasons, GroundTheOutputsThatARuleAsksFor) {
  // Only a grounding with n(7) shows that the constraints clash whatever the source returns.
  const Solved solved = solve("{p(1..30)}. n(X) :- &count[p](X). :- not n(7). :- n(7).", all_answer_sets(),
                              weakened_built_ins(drop_all), {Strategy::kTransUnit});
  EXPECT_EQ(describe(solved), "none");
  EXPECT_EQ(solved.statistics.evaluations, 2U);
}

TEST(Reasons, GroundTheOutputsThatOnlyOtherMissingOutputsAskFor) {
  // The source never returns a negative number, and each constraint has an instance only with the one before.
  const Solved solved = solve(
      "{p(1..30)}. n(X) :- &count[p](X). :- not n(-1). :- n(-1), not n(-2). :- n(-2), not n(-3). :- n(-3).",
      all_answer_sets(), weakened_built_ins(drop_all), {Strategy::kTransUnit});
  EXPECT_EQ(describe(solved), "none");
  EXPECT_LE(solved.statistics.evaluations, 8U);
}

TEST(Units, FallBackToFactsWhereOpenInputsNeverEnd) {
  const std::string program =
      "1 {stop(2..3)} 1. n(X) :- &count[stop](X). up(X) :- n(X). up(X+1) :- up(X), not stop(X). #show up/1.";
  EXPECT_EQ(describe(solve(program, all_answer_sets(), {}, {Strategy::kTransUnit})),
            "{up(1) up(2)} {up(1) up(2) up(3)}");
}

TEST(Units, FallBackToFactsWhereOnlyOpenInputsOverflow) {
  const std::string program =
      "{a(1..6)}. o(X) :- &count[a](X). m(0,1). m(Y+1,2*Z) :- m(Y,Z), not o(Y), o(_).";
  for (const Strategy strategy : {Strategy::kAuto, Strategy::kSplit, Strategy::kTransUnit}) {
    EXPECT_EQ(solve(program, all_answer_sets(), weakened_built_ins(drop_all), {strategy}).models.size(), 64U);
  }
}

TEST(Units, MatchACostBoundWithTheSamePrioritiesAsOneUnit) {
  const std::vector<std::pair<std::string, std::size_t>> counts{
      {"#const hi=2. :~ o(X), X>0. [X@hi] :~ o(X). [7-X@1]", 1},
      {":~ o(X), X>0. [X@1+1] :~ o(X). [7-X@1]", 1},
      {":~ o(X). [1@X]", 63},
      {":~ o(X), X>6. [1@2] :~ o(X). [X@1]", 64}};
  for (const auto& [weak, count] : counts) {
    for (const Strategy strategy : kStrategies) {
      const Solved solved = solve("{a(1..6)}. o(X) :- &count[a](X). " + weak,
                                  {.limit = 0, .optimisation = Mode::kEnumerate, .cost_bound = {0}},
                                  weakened_built_ins(drop_all), {strategy});
      EXPECT_EQ(solved.models.size(), count) << weak;
    }
  }
}

TEST(Units, KeepConstantsOutOfInventedValues) {
  const std::string program =
      "#const ab=1. {g}. p(X) :- &concat[a,b](X), g. q(X) :- &diff[p,g](X). #show q/1.";
  for (const Strategy strategy : kStrategies) {
    EXPECT_EQ(describe(solve(program, all_answer_sets(), {}, {strategy})), "{} {q(ab)}");
  }
}

TEST(Units, ReportMistakesInUnitsThatAreNeverReached) {
  EXPECT_TRUE(
      contains(solve("{p}. :- p. :- not p. n(X,Y) :- &count[p](X).", {}, {}, {Strategy::kSplit}).error,
               "unsafe variable 'Y'"));
}

TEST(Units, AreListedAndDrawn) {
  const std::string program =
      "{p; q}.\na(X) :- &count[p](X).\nb(X) :- &count[q](X).\n:- a(X), b(X).\n:- p, \"<&\\\"\" = 1.\n";
  EXPECT_EQ(run_hexane({"ground", "--units"}, program).out,
            "Unit 1\n  <stdin>:1  {p; q}.\n  <stdin>:5  :- p, \"<&\\\"\" = 1.\nUnit 2, after 1\n  <stdin>:2  "
            "a(X) :- &count[p](X).\n"
            "Unit 3, after 1\n  <stdin>:3  b(X) :- &count[q](X).\nUnit 4, after 2 and 3\n  <stdin>:4  :- "
            "a(X), b(X).\n");
  const std::string graph = run_hexane({"ground", "--units", "--dot"}, program).out;
  EXPECT_TRUE(contains(graph, "u2 -> u4;\n  u3 -> u4;") && contains(graph, R"(\"<&amp;\\\"\")")) << graph;
}

TEST(Explain, CallsABlackBoxOnlyWithTheGuessesThatAreAllowed) {
  const Explained got("1 {p(1..40)} 1. n(X) :- &count[p](X). :- n(1), strict. strict.", {}, -1,
                      weakened_built_ins(drop_all));
  EXPECT_EQ(list_of(got.reasons), "(strict)");
  EXPECT_TRUE(got.is_minimal);
}

}  // namespace hexane::tests::units_test
