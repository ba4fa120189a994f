#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "hex/sources/built_in.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"
#include "tests/support/weakened_sources.hpp"

namespace hexane::tests::answer_sets_test {

using Mode = hex::Task::OptimisationMode;
using Strategy = solver::OptimisationStrategy;
using Check = std::function<void(const std::string& program, const AnswerSets& expected)>;

/// Runs `check` until it fails, on random programs that are sure to be allowed the `wanted` feature.
void for_each_program(std::uint32_t seeds, bool reference::Features::* wanted, const Check& check) {
  for (std::uint32_t seed = 0; seed < seed_count(seeds) && !testing::Test::HasFailure(); ++seed) {
    reference::Features features = reference::random_features(seed, reference::kAllFeatures);
    features.*wanted = true;
    features.dense_loops = seed % 4 == 0;
    const reference::Program program = reference::random_program(seed, features);
    const std::string text = reference::to_text(program);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    check(text, reference::answer_sets(program));
  }
}

void compare_with_reference(std::uint32_t seeds, const std::vector<AddSources>& variants) {
  for_each_program(
      seeds, &reference::Features::external_atoms,
      [&](const std::string& program, const AnswerSets& expected) {
        for (std::size_t variant = 0; variant < variants.size(); ++variant) {
          EXPECT_EQ(describe(solve(program, all_answer_sets(), variants[variant])), describe(expected))
              << "variant " << variant;
        }
      });
}

TEST(RandomHexPrograms, WithTheBuiltInSources) {
  compare_with_reference(600, {AddSources()});
}

TEST(RandomHexPrograms, WithSourcesThatPromiseNothing) {
  compare_with_reference(300, {weakened_built_ins(drop_all)});
}

TEST(RandomHexPrograms, WithSourcesThatPromiseLess) {
  using hex::Properties;
  compare_with_reference(
      200, {
               weakened_built_ins([](Properties& all) { all.gives_partial_answers = false; }),
               weakened_built_ins([](Properties& all) { all = {.gives_partial_answers = true}; }),
               weakened_built_ins([](Properties& all) { all = {all.monotonic, all.antimonotonic}; }),
               weakened_built_ins([](Properties& all) { all = {.monotonic = all.monotonic}; }),
               weakened_built_ins([](Properties& all) {
                 all = {.is_functional = all.is_functional,
                        .is_tuple_level_linear = all.is_tuple_level_linear};
               }),
           });
}

TEST(PropertyTags, SaveSourceCalls) {
  const auto solve_with = [](const std::string& tags) {
    return solve("{p(1..6)}. q(X) :- &id[p](X)" + tags + ". :- not q(1..6).", all_answer_sets(),
                 weakened_built_ins(drop_all));
  };
  const Solved plain = solve_with("");
  const Solved tagged = solve_with("<monotonic, tuplelevellinear>");
  EXPECT_EQ(describe(tagged), describe(plain));
  EXPECT_LT(tagged.source_calls, plain.source_calls);
}

void for_each_program_with_costs(const Check& check) {
  for_each_program(250, &reference::Features::optimization, check);
}

TEST(ReasoningModes, EachStrategyListsTheOptimalAnswerSets) {
  for_each_program_with_costs([](const std::string& program, const AnswerSets& all) {
    for (const Strategy strategy :
         {Strategy::kBranchAndBound, Strategy::kCoreGuided, Strategy::kInterleaved}) {
      const Solved solved =
          solve(program, {.limit = 0, .optimisation = Mode::kAllOptimal, .strategy = strategy});
      EXPECT_EQ(describe(best_of(solved)), describe(reference::optimal_answer_sets(all)));
    }
  });
}

TEST(ReasoningModes, ConsequencesAreThoseOfTheOptimalAnswerSets) {
  for_each_program(250, &reference::Features::choices, [](const std::string& program, const AnswerSets& all) {
    for (const auto kind : {solver::Consequence::kBrave, solver::Consequence::kCautious}) {
      const Solved solved = solve(program, {.consequences = kind});
      ASSERT_EQ(solved.models.empty(), all.empty());
      if (!all.empty()) {
        EXPECT_EQ(solved.models.back().shown, consequences_of(reference::optimal_answer_sets(all), kind));
      }
    }
  });
}

AnswerSets without_repeats(AnswerSets sorted) {
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return sorted;
}

TEST(ReasoningModes, ProjectionListsEachShownSetOnce) {
  for_each_program(250, &reference::Features::show, [](const std::string& program, AnswerSets all) {
    for (reference::AnswerSet& answer_set : all) {
      answer_set.cost.clear();
    }
    EXPECT_EQ(describe(solve(program, {.limit = 0, .optimisation = Mode::kIgnore, .projects = true})),
              describe(without_repeats(all)));
  });
}

TEST(ReasoningModes, ProjectionKeepsTheOptimum) {
  for_each_program_with_costs([](const std::string& program, const AnswerSets& all) {
    const Solved solved = solve(program, {.limit = 0, .optimisation = Mode::kAllOptimal, .projects = true});
    EXPECT_EQ(describe(best_of(solved)), describe(without_repeats(reference::optimal_answer_sets(all))));
  });
}

TEST(BlackBoxes, EndARecursionAsATest) {
  const auto count = [](const char* guess, const char* test) {
    return solve(fmt::format("d(0..3). big(4). {} p(0). p(X+1) :- p(X), {}. :- not p(4). :- p(5).", guess,
                             test),
                 all_answer_sets(), weakened_built_ins(drop_all))
        .models.size();
  };
  EXPECT_EQ(count("", "&id[d](X)"), 1U);
  EXPECT_EQ(count("", "not &diff[big,d](X)"), 1U);
  EXPECT_EQ(count("{d(a)}.", "&id[d](X)"), 2U);
  EXPECT_EQ(count("{d(a;b;c;e;f;g;h)}.", "&id[d](X)"), 128U);
}

}  // namespace hexane::tests::answer_sets_test
