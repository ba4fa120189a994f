#include <gtest/gtest.h>

#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::random_programs_test {

using reference::Features;

void compare_with_reference(std::uint32_t seeds, const std::function<Features(std::uint32_t)>& features_of) {
  for (std::uint32_t seed = 0; seed < seed_count(seeds); ++seed) {
    const reference::Program program = reference::random_program(seed, features_of(seed));
    const std::string text = reference::to_text(program);
    const AnswerSets expected = reference::answer_sets(program);
    const Settings settings{.techniques = {.are_eager = seed % 2 == 1}, .known = &expected};
    ASSERT_EQ(describe(solve(text, all_answer_sets(), {}, settings)), describe(expected))
        << "seed " << seed << "\n"
        << text;
  }
}

TEST(RandomPrograms, WithNormalRules) {
  compare_with_reference(500, [](std::uint32_t) { return Features{}; });
}

TEST(RandomPrograms, WithSomeConstructs) {
  compare_with_reference(
      800, [](std::uint32_t seed) { return reference::random_features(seed, reference::kOrdinaryFeatures); });
}

TEST(RandomPrograms, WithAllConstructs) {
  compare_with_reference(200, [](std::uint32_t) { return reference::kOrdinaryFeatures; });
}

TEST(RandomPrograms, WithDenseLoops) {
  compare_with_reference(800, [](std::uint32_t seed) {
    Features features = reference::random_features(seed, {.double_negation = true,
                                                          .choices = true,
                                                          .disjunction = true,
                                                          .conditional_literals = true,
                                                          .aggregates = true});
    features.dense_loops = true;
    return features;
  });
}

TEST(GroundText, ReadsBackToTheSameAnswerSets) {
  for (std::uint32_t seed = 0; seed < seed_count(250); ++seed) {
    const std::string text = reference::to_text(
        reference::random_program(seed, reference::random_features(seed, reference::kAllFeatures)));
    const CommandResult ground = run_hexane({"ground", "--text"}, text);
    ASSERT_EQ(describe(solve(ground.out)), describe(solve(text))) << "seed " << seed << "\n"
                                                                  << text << "became\n"
                                                                  << ground.out << ground.messages;
  }
}

}  // namespace hexane::tests::random_programs_test
