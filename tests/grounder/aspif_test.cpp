#include <gtest/gtest.h>

#include <cstdint>
#include <string>

#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::aspif_test {

TEST(Aspif, ReadsBackToTheSameAnswerSets) {
  for (std::uint32_t seed = 0; seed < seed_count(400) && !testing::Test::HasFailure(); ++seed) {
    const reference::Program program =
        reference::random_program(seed, reference::random_features(seed, reference::kOrdinaryFeatures));
    const std::string text = reference::to_text(program);
    EXPECT_EQ(describe(solve(run_hexane({"ground"}, text).out)), describe(reference::answer_sets(program)))
        << text;
  }
}

TEST(Aspif, HasWhatOnlyOtherGroundersWrite) {
  expect_answers({
      {"asp 1 0 0 incremental\r\n1 1 2 7 2000000000 1 1 2 -7 1 3 0\r\n4 1 a 1 2000000000\r\n0", "{} {a}"},
      {"asp 1 0 0\n1 1 2 1 2 0 0\n4 5 \"a b\" 1 1\n4 5 \"a b\" 2 2 -1\n6 1 2\n10 any text\n0\n",
       "{\"a b\"} {\"a b\"}"},
  });
}

TEST(Aspif, KeepsAReleasedExternalFalse) {
  expect_answers({
      {"asp 1 0 0\n5 1 3\n5 1 1\n4 1 a 1 1\n0\n", "{}"},
      {"asp 1 0 0\n5 1 1\n5 1 3\n5 1 0\n4 1 a 1 1\n0\n", "{}"},
      {"asp 1 0 0\n5 1 2\n5 1 1\n4 1 a 1 1\n0\n", "{a}"},
      {"#external a. [release] #external a. [true]", "{}"},
  });
}

TEST(Aspif, GetsAWarningForNumbersThatClaspRejects) {
  for (const auto& [rules, words] : std::vector<std::pair<std::string, std::string>>{
           {":~ a. [2147483648]", "2:8: warning: this weight is 2147483648, which does not fit"},
           {":~ a. [-2147483648]", "2:8: warning: this weight is -2147483648"},
           {":~ a. [1@3000000000]", "2:10: warning: this priority is 3000000000"},
           {":~ a. [2000000000,1..2]",
            "2:1: warning: at priority 0, the costs of one atom add up to 4000000000"},
           {":- #sum { 2**30 : a; 2**30+1 : b } > 5.",
            "2:1: warning: the weights of a sum add up to 2147483649"},
           {"#heuristic a. [3000000000,level]", "2:16: warning: this value is 3000000000"},
           {"#heuristic a. [1@-1,sign]",
            "2:18: warning: this priority is -1, and clasp allows no negative"}}) {
    const std::string program = "{ a; b }.\n" + rules;
    const CommandResult ground = run_hexane({"ground"}, program);
    EXPECT_TRUE(contains(ground.messages, words)) << ground.messages;
    EXPECT_EQ(run_hexane({"ground", "--text"}, program).messages, ground.messages);
    EXPECT_EQ(describe(solve(ground.out)), describe(solve(program)));
    EXPECT_EQ(run_hexane({}, program).messages, "");
  }
  EXPECT_EQ(run_hexane({"ground"}, "{ a; b }. :~ a. [2147483647@-1] :~ b. [2147483647@-1,b]").messages, "");
}

TEST(Aspif, IsRefusedWhereItIsBroken) {
  expect_errors({
      {"asp 1 0 0\n1 0 1 1 0 0\n", "3:1", "the file ends here"},
      {"asp 1 0 0\n1 0 1 1 0 2 5\n0\n", "2:14", "expected a literal, but the line ends here"},
      {"asp 1 0 0\n1 0 1 0 0 0\n0\n", "2:7", "an atom, from 1"},
      {"asp 1 0 0\n1 0 1 1 0 0 7\n0\n", "2:13", "the end of the line"},
      {"asp 1 0 0\n4 99 a 0\n0\n", "2:5", "a name of 99 bytes"},
      {"asp 1 0 0\n0\n0\n", "3:1", "several steps"},
  });
  EXPECT_TRUE(contains(run_hexane({"explain"}, "asp 1 0 0\n0\n").messages, "this is aspif"));
}

}  // namespace hexane::tests::aspif_test
