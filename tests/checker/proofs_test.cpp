// The solver's proofs pass the checker, and claim what brute force finds.

#include "tests/support/proofs.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <sstream>

#include "tests/reference/generator.hpp"
#include "tests/reference/ground_programs.hpp"
#include "tests/reference/printer.hpp"
#include "tests/reference/puzzles.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::proofs_test {

using solver::Techniques;

solver::Options random_options(reference::Dice& dice, solver::TechniqueCounts* counts) {
  solver::Options options{.seed = static_cast<std::uint32_t>(dice.between(0, 3)),
                          .techniques = {.are_eager = dice.percent(80), .counts = counts}};
  for (const solver::TechniqueName& technique : solver::kTechniqueNames) {
    options.techniques.*technique.is_on = dice.percent(90);
  }
  return options;
}

hex::Task random_task(reference::Dice& dice) {
  using enum solver::OptimisationStrategy;
  using enum hex::Task::OptimisationMode;
  return {.limit = 0,
          .optimisation = dice.pick({kOptimum, kOptimum, kAllOptimal}),
          .strategy = dice.pick({kInterleaved, kInterleaved, kBranchAndBound, kCoreGuided})};
}

/// The reference leaves out the costs that are zero.
std::vector<std::int64_t> nonzero_costs(const std::string& claim) {
  std::istringstream words(claim.substr(std::min(claim.find(' '), claim.size())));
  std::vector<std::int64_t> costs{std::istream_iterator<std::int64_t>(words), {}};
  std::erase(costs, 0);
  return costs;
}

void expect_proof(const reference::Puzzle& puzzle, reference::Dice& dice, solver::TechniqueCounts& counts) {
  const solver::Options options = random_options(dice, &counts);
  const Proved proved = solve_with_proof(puzzle.text, options, random_task(dice));
  EXPECT_EQ(proved.claim == "no answer set", puzzle.answer_sets.empty()) << puzzle.text;
  if (!puzzle.answer_sets.empty()) {
    const std::vector<reference::AnswerSet> best = reference::optimal_answer_sets(puzzle.answer_sets);
    std::vector<std::int64_t> costs;
    std::ranges::for_each(best[0].cost, [&](const auto& level) { costs.push_back(level.second); });
    EXPECT_EQ(nonzero_costs(proved.claim), costs) << puzzle.text;
  }
  if (!proved.claim.empty()) {
    EXPECT_EQ(checker_says(proved.aspif, proved.proof), proved.claim)
        << puzzle.text << proved.aspif << proved.proof;
  }
}

reference::Puzzle random_mixture(std::uint32_t seed) {
  const reference::Program program =
      reference::random_program(seed, reference::random_features(seed, reference::kOrdinaryFeatures));
  return {reference::to_text(program), reference::answer_sets(program)};
}

TEST(Proofs, JustifyEveryTechnique) {
  solver::TechniqueCounts counts;
  for (const auto& [random_puzzle, seeds] : {std::pair(&reference::random_sums, 1000U),
                                             {&reference::random_totals, 150U},
                                             {&reference::random_clauses, 500U},
                                             {&reference::random_saturation, 300U},
                                             {&reference::random_constraints, 100U},
                                             {&reference::random_plans, 150U},
                                             {&random_mixture, 500U}}) {
    for (std::uint32_t seed = 0; seed < seed_count(seeds) && !HasFailure(); ++seed) {
      reference::Dice dice(seed + 7);
      expect_proof(random_puzzle(seed), dice, counts);
    }
  }
  const bool has_tried_all = !has_fewer_seeds() && !HasFailure();
  // The later ones are the grounder's, and these others need threads or integers.
  const std::array elsewhere{&Techniques::sharing, &Techniques::value_literals, &Techniques::dispatching};
  for (const auto& [name, technique] : solver::kTechniqueNames) {
    if (technique == &Techniques::join_ordering) {
      break;
    }
    EXPECT_TRUE(counts[technique] > 0 || std::ranges::count(elsewhere, technique) > 0 || !has_tried_all)
        << name << " has never acted";
  }
}

TEST(Proofs, AreAboutAnAspifFileAsItIs) {
  for (std::uint32_t seed = 0; seed < seed_count(4000) && !HasFailure(); ++seed) {
    reference::Dice dice(seed);
    const reference::AspifProgram program = reference::random_aspif_program(dice);
    const solver::Options options = random_options(dice, nullptr);
    const Proved proved = solve_with_proof(program.text(), options, random_task(dice));
    EXPECT_EQ(proved.claim, program.truth()) << program.text();
    if (!proved.claim.empty()) {
      EXPECT_EQ(checker_says(proved.aspif, proved.proof), proved.claim) << proved.aspif << proved.proof;
    }
  }
}

TEST(Proofs, ShowThatAnOptimumWithAHeadCycleIsMinimal) {
  const Proved proved = solve_with_proof(
      "t(I) | f(I) :- I = 1..2. t(1..2) :- w. f(1..2) :- w. { x }. :~ x. [1] :- not w. "
      "w :- t(1), t(2). w :- t(1), f(2). w :- f(1), t(2). w :- f(1), f(2), x.");
  EXPECT_EQ(checker_says(proved.aspif, proved.proof), "optimum 1");
  const std::size_t after_answer = proved.proof.find('\n', proved.proof.find("\nanswer") + 1);
  EXPECT_TRUE(
      checker_says(proved.aspif, proved.proof.substr(0, after_answer) + "\nend\n").starts_with("rejected"));
}

TEST(Proofs, HoldForWeightsNearTheLimit) {
  const Proved proved = solve_with_proof(
      "{ a(1..4) }. :- #sum { 400000000000000000+I : a(I) } < 800000000000000005."
      "#minimize { 500000000000000000+I*I : a(I) }.",
      {.techniques = {.are_eager = true}});
  EXPECT_EQ(checker_says(proved.aspif, proved.proof), "optimum 1000000000000000013");
}

}  // namespace hexane::tests::proofs_test
