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

TEST(Aspif, IsRefusedWhereItIsBroken) {
  expect_errors({
      {"asp 1 0 0\n1 0 1 1 0 0\n", "3:1", "the file ends here"},
      {"asp 1 0 0\n1 0 1 1 0 2 5\n0\n", "2:14", "expected a literal, but the line ends here"},
      {"asp 1 0 0\n1 0 1 0 0 0\n0\n", "2:7", "an atom, from 1"},
      {"asp 1 0 0\n1 0 1 1 0 0 7\n0\n", "2:13", "the end of the line"},
      {"asp 1 0 0\n4 99 a 0\n0\n", "2:5", "a name of 99 bytes"},
      {"asp 1 0 0\n9 0 1 2\n0\n", "2:1", "theory"},
      {"asp 1 0 0\n0\n0\n", "3:1", "several steps"},
  });
  EXPECT_TRUE(contains(run_hexane({"explain"}, "asp 1 0 0\n0\n").messages, "this is aspif"));
}

}  // namespace hexane::tests::aspif_test
