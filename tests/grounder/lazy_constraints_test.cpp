// `EagerTechniques` compares the answer sets with brute force. These tests cover what lies around them.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "grounder/ground.hpp"
#include "grounder/syntax/parser.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/puzzles.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::lazy_constraints_test {

constexpr const char* kDistances = ":- mark(A), mark(B), mark(C), mark(D), A < B, C < D, A < C, B-A = D-C.\n";

std::multiset<std::string> lines_with(const std::string& text, std::string_view part) {
  std::multiset<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    if (contains(line, part)) {
      lines.insert(line);
    }
  }
  return lines;
}

TEST(LazyConstraints, KeepOnlyALargeOneBackAndSaySo) {
  const std::string program = std::string("8 { mark(0..n) } 8.\n") + kDistances;
  const CommandResult large = run_hexane({"-c", "n=500", "--profile"}, program);
  EXPECT_TRUE(contains(large.out, "\nSATISFIABLE")) << large.out;
  EXPECT_TRUE(contains(large.messages, "kept back for the search: the constraint at <stdin>:2"))
      << large.messages;
  EXPECT_FALSE(contains(run_hexane({"-c", "n=50", "--profile"}, program).messages, "kept back"));
  EXPECT_FALSE(contains(
      run_hexane({"-c", "n=50", "--profile", "--eager-techniques", "--without=lazy-constraints"}, program)
          .messages,
      "kept back"));
}

TEST(LazyConstraints, AreAllPrintedByGround) {
  const std::string text =
      run_hexane({"ground", "--text", "--eager-techniques"}, "{ a(1..4) }. :- a(X), a(X+1).").out;
  EXPECT_EQ(lines_with(text, ":- a(").size(), 3U) << text;
}

TEST(LazyConstraints, AreCitedByExplainAndTrace) {
  const std::string program =
      std::string("{ mark(0..500) }. :- given(X), not mark(X).\n") + kDistances + "given(3;10;400;407;77).";
  const std::string why = run_hexane({"explain"}, program).out;
  EXPECT_TRUE(contains(why, "given(407)") && !contains(why, "given(77)")) << why;
  EXPECT_TRUE(contains(why, "mark(3), mark(") && contains(why, "<stdin>:2")) << why;
  const std::string trace = run_hexane({"trace"}, program).out;
  EXPECT_TRUE(contains(trace, "UNSATISFIABLE") && contains(trace, ":- mark(3), mark(")) << trace;
}

TEST(LazyConstraints, GiveTheSameReasonsAndPartsAsGroundOnes) {
  for (std::uint32_t seed = 0; seed < seed_count(150); ++seed) {
    const reference::Puzzle puzzle = reference::random_constraints(seed);
    const std::string program =
        puzzle.text + "want(1..3). p(X) :- want(X). q(X,Y) :- want(X), want(Y), X < Y.";
    const auto reasons = [&](const std::string& option) {
      const CommandResult result =
          run_hexane({"explain", "--all", "--verify", "--steps=0", "-W", "none", option}, program);
      EXPECT_EQ(result.messages, "") << program;
      return std::pair(lines_with(result.out, "CONSISTENT"), lines_with(result.out, "want(").size());
    };
    ASSERT_EQ(reasons("--eager-techniques"), reasons("--without=lazy-constraints")) << program;
    std::size_t found = 0;
    for (const std::string part : {"--part=1/2", "--part=2/2"}) {
      found += lines_with(run_hexane({"0", "--opt-mode=ignore", "--eager-techniques", part}, puzzle.text).out,
                          "Answer:")
                   .size();
    }
    ASSERT_EQ(found, puzzle.answer_sets.size()) << puzzle.text;
  }
}

TEST(LazyConstraints, ReadOnlyTheAtomsOfTheirStep) {
  const std::string out = run_hexane({"0", "-q", "--eager-techniques", "-c", "imin=3", "-c", "imax=3"},
                                     "#include <incmode>. { a(1..3) }. :- a(X), a(Y), X+1 = Y."
                                     "#program step(t). { a(t+3) }. #program check(t). #external query(t).")
                              .out;
  EXPECT_TRUE(contains(out, fmt::format("Models       : {}\n", 5 + 10 + 20))) << out;
}

TEST(LazyConstraints, ReportAnOverflowThatOnlyTheSearchMeets) {
  const CommandResult result =
      run_hexane({"0", "--eager-techniques"}, "{ a(1..5; 2**40) }.\n:- a(X), a(Y), X*Y = 6.");
  EXPECT_TRUE(contains(result.messages, "<stdin>:2:") && contains(result.messages, "integer overflow"))
      << result.messages;
}

TEST(LazyConstraints, FindTheClashOfOneLiteral) {
  grounder::Context context{.techniques = {.are_eager = true}};
  hex::SourceRegistry sources(context);
  grounder::Parser parser(context);
  parser.parse_text("test.lp", "{ a(1..4) }. :- a(X), a(Y), X+2 = Y.");
  const grounder::GroundProgram program = grounder::ground(parser.program(), context, sources);
  std::vector<grounder::Symbol> members;
  std::ranges::transform(program.constraints, std::back_inserter(members), &grounder::Constraint::atom);
  ASSERT_EQ(members.size(), 4U);
  const grounder::ConstraintKind& kind = *program.constraints[0].kind;
  const std::vector is_in_force{true, false, false, false};
  const auto find = kind.clash_finder(members, is_in_force, context.symbols, [] {});
  EXPECT_EQ(find(2), (std::vector<std::size_t>{0, 2}));
  EXPECT_TRUE(find(3).empty());
  EXPECT_FALSE(kind.holds(std::array{members[1], members[3]}, {}, context.symbols));
  EXPECT_TRUE(kind.holds(std::array{members[1], members[2]}, {}, context.symbols));
}

TEST(AtMostOne, TakesRulesInTheNumberOfGroups) {
  const Solved solved =
      solve("{ at(1..2,1..150) }. :- at(P,X), at(P,Y), X < Y.", {.limit = 0, .only_counts = true});
  EXPECT_EQ(solved.summary.models, 151U * 151U);
  EXPECT_LT(solved.statistics.rules, 10U);
}

TEST(LongReasons, KeepJustTheLinksOfTheChain) {
  for (std::uint32_t seed = 0; seed < seed_count(30); ++seed) {
    reference::Dice dice(seed);
    const int length = dice.between(2, 30);
    std::string program = fmt::format("r(0). r(Y) :- r(X), e(X,Y). :- r({}).", length);
    for (int node = 0; node < length; ++node) {
      program += fmt::format(" e({0},{1}). e({0},-{2}).", node, node + 1, dice.between(1, 5));
    }
    const std::string out =
        run_hexane({"explain", "--verify", "--steps=0", "--eager-techniques", "--domain=e/2", "--outf=2"},
                   program)
            .out;
    std::size_t links = 0;
    for (int node = 0; node < length; ++node) {
      links += contains(out, fmt::format("\"e({},{})\"", node, node + 1)) ? 1U : 0U;
    }
    EXPECT_EQ(links, static_cast<std::size_t>(length)) << out;
    EXPECT_FALSE(contains(out, ",-")) << out;
  }
}

}  // namespace hexane::tests::lazy_constraints_test
