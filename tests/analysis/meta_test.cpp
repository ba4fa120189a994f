#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tests/analysis/explained.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/reference/query_programs.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::meta_test {

constexpr reference::Features kExpressible{.double_negation = true,
                                           .classical_negation = true,
                                           .choices = true,
                                           .disjunction = true,
                                           .dlv_disjunction = true,
                                           .variables = true,
                                           .arithmetic = true,
                                           .intervals_and_pools = true,
                                           .function_terms = true,
                                           .anonymous_variables = true,
                                           .external_declarations = true};

/// Runs meta-programs, and counts those that were not refused.
class Meta : public testing::Test {
 protected:
  std::optional<AnswerSets> run(std::vector<std::string> options, const std::string& program,
                                const hex::Task& task = {.limit = 0, .projects = true}) {
    options.insert(options.begin(), "meta");
    const CommandResult result = run_hexane(options, program);
    ++tried_;
    if (result.status != 0) {
      EXPECT_TRUE(contains(result.messages, "cannot express")) << result.messages << program;
      return std::nullopt;
    }
    ++written_;
    const Solved solved = solve(result.out, task);
    EXPECT_EQ(solved.error, "") << result.out;
    return solved.models;
  }

  void TearDown() override { EXPECT_GE(4 * written_ + 8, tried_); }

 private:
  int tried_ = 0;
  int written_ = 0;
};

TEST_F(Meta, DecidesConsistency) {
  for (std::uint32_t seed = 0; seed < seed_count(500) && !HasFailure(); ++seed) {
    const reference::Program program =
        reference::random_program(seed, reference::random_features(seed, kExpressible));
    const std::string text = reference::to_text(program);
    AnswerSets expected = reference::answer_sets(program);
    for (reference::AnswerSet& answer_set : expected) {
      std::ranges::for_each(answer_set.shown,
                            [](std::string& atom) { atom = fmt::format("true({})", atom); });
      std::ranges::sort(answer_set.shown);
    }
    if (const auto got = run({"--consistency"}, text); got && expected.empty()) {
      EXPECT_TRUE(got->size() == 1 && got->front().shown == std::vector<std::string>{"noAS"}) << text;
    } else if (got) {
      EXPECT_EQ(describe(*got), describe(expected)) << text;
    }
  }
}

TEST_F(Meta, ListsReasons) {
  for (std::uint32_t seed = 0; seed < seed_count(150) && !HasFailure(); ++seed) {
    reference::Features features = reference::random_features(seed, kExpressible);
    features.external_atoms = seed % 3 == 0;
    const reference::InputProblem problem = reference::random_input_problem(seed, features);
    std::vector<std::string> options{"--reasons"};
    std::ranges::for_each(problem.domain_texts(),
                          [&](const std::string& atom) { options.push_back("--domain=" + atom); });
    const auto got = run(options, problem.text());
    const reference::ConsistencyTable table(problem);
    std::vector<reference::Reason> minimal;
    for (const reference::AnswerSet& answer_set : got.value_or(AnswerSets())) {
      reference::Reason reason;
      for (const std::string& atom : answer_set.shown) {
        (atom.starts_with("rp") ? reason.present : reason.absent).insert(atom.substr(3, atom.size() - 4));
      }
      EXPECT_TRUE(table.is_reason(reason.present, reason.absent)) << problem.text();
      if (table.is_minimal_reason(reason.present, reason.absent)) {
        minimal.push_back(reason);
      }
    }
    if (got && !features.external_atoms) {
      EXPECT_EQ(list_of(minimal), list_of(table.minimal_reasons())) << problem.text();
    }
  }
}

TEST_F(Meta, InlinesQueries) {
  for (std::uint32_t seed = 0; seed < seed_count(150) && !HasFailure(); ++seed) {
    const auto [program, blocks, expected] =
        reference::random_query_program(seed, kExpressible, reference::QueryReach::kStratified);
    const std::string text = reference::to_text(program) + blocks;
    if (const auto got = run({"--inline"}, text)) {
      EXPECT_EQ(describe(*got), describe(expected)) << text;
    }
  }
}

TEST_F(Meta, PrintsTheRestOfTheLanguageUnchanged) {
  hex::Task task = all_answer_sets();
  task.projects = true;
  for (std::uint32_t seed = 0; seed < seed_count(400) && !HasFailure(); ++seed) {
    const reference::Program program =
        reference::random_program(seed, reference::random_features(seed, reference::kAllFeatures));
    const std::string text = reference::to_text(program);
    EXPECT_EQ(describe(run({"--inline"}, text, task).value()), describe(reference::answer_sets(program)))
        << text;
  }
}

TEST_F(Meta, KeepsNamesApart) {
  const std::string program =
      "#const a=1. a. m_atom(a,a). q(V1,V2) :- m_atom(V1,V2), &cautious[s,a](b(V1)). #subprogram s. b(V2) :- "
      "a, V2 = 1..2. #end.";
  EXPECT_EQ(describe(run({"--inline"}, program).value()), "{a m_atom(1,1) q(1,1)}");
}

TEST(MetaMessages, NameWhatCannotBeExpressed) {
  const auto message = [](const std::string& option, const std::string& program) {
    return run_hexane({"meta", option}, program).messages;
  };
  EXPECT_TRUE(contains(message("--consistency", "a :- 1 {b}."),
                       "1:8: error: the meta-program takes normal rules, and cannot express an aggregate"));
  EXPECT_TRUE(contains(message("--consistency", "a :- b. b :- a.\na | b."),
                       "2:1: error: the meta-program cannot express this head cycle"));
  EXPECT_TRUE(contains(message("--inline", "p :- &brave[s,p](p). #subprogram s. #end."),
                       "1:6: error: the meta-program cannot express a query on a cycle"));
  EXPECT_TRUE(contains(message("--reasons", "x. {p}. :- x, &even[p]."), "may miss reasons"));
}

}  // namespace hexane::tests::meta_test
