#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "tools/library/hexane.hpp"

namespace hexane::tests::library_test {

using hexane::Terms;

std::vector<Terms> all_symbols(const Program& program) {
  std::vector<Terms> all;
  program.solve([&](const AnswerSet& answer_set) {
    all.push_back(answer_set.symbols);
    return true;
  });
  std::ranges::sort(all);
  return all;
}

TEST(Library, SolvesAndExplains) {
  Program program;
  program.add_source(
      "size", {InputKind::kPredicate, InputKind::kTerm}, 1, [](const std::vector<Input>& inputs) {
        return std::vector<Terms>{{fmt::format("{}({})", inputs[1].term, inputs[0].extension.size())}};
      });
  program.add("{p(1..2)}. n(X) :- &size[p,f](X). :~ not n(f(1)). [1] #show p/1.");
  EXPECT_EQ(all_symbols(program), (std::vector<Terms>{{"p(1)"}, {"p(2)"}}));
  int seen = 0;
  EXPECT_TRUE(program.solve([&](const AnswerSet&) { return ++seen < 1; }));
  EXPECT_EQ(seen, 1);
  EXPECT_FALSE(program.explain());

  program.add("a. :- a, not b.");
  const Reason reason = program.explain({"a", "b"}).value();
  EXPECT_TRUE(reason.present == Terms{"a"} && reason.absent == Terms{"b"} && reason.is_minimal);
}

TEST(Library, PassesErrorsOn) {
  Program program;
  EXPECT_THROW(program.load("no such file"), Error);
  program.add("a.");
  EXPECT_THROW(program.solve([](const AnswerSet&) -> bool { throw std::range_error("mine"); }),
               std::range_error);
  program.add("p(X).");
  EXPECT_THROW(program.explain(), Error);
}

}  // namespace hexane::tests::library_test
