#include <gtest/gtest.h>

#include <cstdint>
#include <string>

#include "tests/analysis/explained.hpp"
#include "tests/reference/builders.hpp"
#include "tests/reference/input_problem.hpp"
#include "tests/reference/printer.hpp"
#include "tests/reference/query_programs.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::queries_test {

using analysis::Strategy;

reference::QueryProgram random_case(std::uint32_t seed) {
  return reference::random_query_program(seed, reference::kAllFeatures,
                                         reference::QueryReach::kCyclicAndNested);
}

TEST(RandomQueries, AgreeWithBruteForce) {
  for (std::uint32_t seed = 0; seed < seed_count(400) && !testing::Test::HasFailure(); ++seed) {
    const auto [program, blocks, expected] = random_case(seed);
    const std::string text = reference::to_text(program) + blocks;
    for (const Strategy strategy : {Strategy::kAuto, Strategy::kSplit, Strategy::kTransUnit}) {
      EXPECT_EQ(describe(solve(text, all_answer_sets(), {}, {strategy})), describe(expected)) << text;
    }
    const auto without_circuits = [](hex::SourceRegistry& sources) {
      sources.options().learning.source_nogoods = false;
    };
    EXPECT_EQ(describe(solve(text, all_answer_sets(), without_circuits)), describe(expected)) << text;
  }
}

TEST(RandomQueries, AreExplained) {
  for (std::uint32_t seed = 0; seed < seed_count(60) && !testing::Test::HasFailure(); ++seed) {
    auto [program, blocks, unused] = random_case(seed);
    program.statements.erase(program.statements.begin() + 1, program.statements.begin() + 3);  // the guesses
    program.statements.emplace_back(
        reference::constraint({reference::positive(reference::atom("r", {reference::number(1)}))}));
    const reference::InputProblem problem{program,
                                          {reference::atom("a"), reference::atom("p", {reference::number(1)}),
                                           reference::atom("p", {reference::number(2)})}};
    const Explained got(
        problem.text() + blocks,
        {.domain = {.patterns = problem.domain_texts()}, .count = 0, .is_for_any_input = true});
    EXPECT_EQ(list_of(got.reasons), list_of(reference::ConsistencyTable(problem).minimal_reasons()))
        << problem.text() << blocks;
  }
}

TEST(Queries, GeneraliseAWitnessToACircuit) {
  // Each nogood over the inputs alone would cover one way to make all 20 pairs differ.
  const Solved solved = solve(R"(
    {x(1..20); y(1..20)}. :- X = 1..20, x(X), y(X). :- X = 1..20, not x(X), not y(X).
    :- &brave[differ, x, y](not same).
    #subprogram differ. same :- x(X), y(X). same :- X = 1..20, not x(X), not y(X). #end.)");
  EXPECT_EQ(describe(solved), "none");
  EXPECT_LE(solved.source_calls, 2U);
}

TEST(Queries, FollowTheirDefinition) {
  expect_answers({
      {"a :- &brave[s]. b :- &cautious[s]. c :- &cautious[s](x). #subprogram s. :- #true. #end.", "{b c}"},
      {"p :- &brave[s,p](p). #subprogram s. #end.", "{}"},
      {"a :- &cautious[s](x). #subprogram s. {x}. :~ not x. [1] #end.", "{a}"},
      {"#const n=2. #const x=1. a :- &cautious[s](p(n), x, -q). #subprogram s. p(n). x. -q. #end.", "{a}"},
      {"#const n=2. a :- &brave[s](p(3)). #subprogram s. #const n=3. p(n). #end.", "{a}"},
      {"1{stop(1..2)}1. a :- &brave[s,stop](n(2)). #subprogram s. n(1). n(X+1) :- n(X), not stop(X). #end.",
       "{a stop(2)} {stop(1)}"},
  });
}

TEST(Queries, HaveLocatedMessages) {
  expect_errors({
      {"a :- &brave[s](x).", "1:6", "there is no subprogram 's'"},
      {"a :- &brave[\"nowhere.lp\"](x).", "1:6", "cannot read 'nowhere.lp'"},
      {"a :- &brave[s](x).\n#subprogram s. x :- &brave[t](x). #end.\n#subprogram t. x :- &brave[s](x). #end.",
       "3:21", "calls itself"},
      {"a :- &brave[s](p(X)). #subprogram s. #end.", "1:18", "unsafe variable 'X'"},
      {"a :- b, &brave[s](x). #subprogram s. p(X). #end.", "1:40", "unsafe variable 'X'"},
      {"#subprogram s. a.", "1:1", "no '#end.'"},
      {"#subprogram s. #subprogram t. #end. #end.", "1:16", "inside another"},
      {"#subprogram s. #end. #subprogram s. #end.", "1:22", "defined twice"},
      {"a :- &brave[X](x).", "1:13", "name of a subprogram"},
  });
}

TEST(Queries, IgnoreAnOverflowThatNoInputReaches) {
  EXPECT_EQ(
      describe(solve(
          "1 {a(1..4)} 1. ok :- &brave[s,a](m(4,1000000)). :- not ok. #show a/1. #subprogram s. m(0,1). "
          "m(I,Z*1000000) :- m(I-1,Z), a(I). m(I,Z) :- m(I-1,Z), I=1..4, not a(I). #end.",
          all_answer_sets())),
      "{a(1)} {a(2)} {a(3)} {a(4)}");
}

TEST(Queries, DeclareExternalsForEachInputApart) {
  EXPECT_EQ(describe(solve("{n}. ok :- &brave[s,n](a). #subprogram s. #external a : n. [true] #end.",
                           all_answer_sets())),
            "{} {n ok}");
}

TEST(Queries, FindFilesBesideTheCaller) {
  const TemporaryFolder folder;
  folder.write("parts/outer.lp", "x :- &cautious[\"inner.lp\"](y).");
  folder.write("parts/inner.lp", "y.");
  const std::string main = folder.write(
      "main.lp",
      "a :- &brave[\"parts/outer.lp\"](x), &brave[s](y). #subprogram s. #include \"parts/inner.lp\". #end.");
  EXPECT_EQ(run_hexane({"-V0", main}).out, "a\nSATISFIABLE\n");
}

}  // namespace hexane::tests::queries_test
