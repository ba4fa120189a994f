// The proofs of conjectures against truth tables, and planning programs that need them.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "solver/invariants/parallel_probes.hpp"
#include "tests/analysis/explained.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"
#include "tests/support/truth_table.hpp"

namespace hexane::tests::invariants_test {

using solver::Literal;

TEST(ParallelProbes, ProveOnlyWhatTheTruthTableSays) {
  int proved = 0;
  for (std::uint32_t seed = 0; seed < seed_count(3000); ++seed) {
    RandomInstance instance(seed);
    instance.add_constraints(instance.dice().between(4, 16));
    if (instance.solver().solve() != solver::Outcome::kSolution) {
      continue;
    }
    solver::ParallelProbes probes(instance.solver().graph());
    for (int round = 0; round < 30; ++round) {
      std::vector<Literal> group = instance.literals(2, 4);
      std::erase_if(group, [&](Literal one) { return instance.solver().assignment().is_assigned(one); });
      if (group.size() > 1 && (probes.propagate_exclusion(group) || probes.prove_exclusion(group))) {
        ++proved;
        probes.add_exclusion(group);
        ASSERT_TRUE(std::ranges::all_of(instance.solutions(), [&](Row row) {
          return std::ranges::count_if(group, [&](Literal literal) { return holds(literal, row); }) <= 1;
        })) << seed;
      }
    }
  }
  EXPECT_GT(proved, 0);
}

/// A robot must visit all 16 cells of a grid, which takes 15 moves.
constexpr const char* kGrid =
    "cell((1..4,1..4)). at((1,1),0). edge((X,Y),(A,B)) :- cell((X,Y)), cell((A,B)), |X-A| + |Y-B| = 1.";
constexpr const char* kMoves =
    "{ move(C,D,T) : edge(C,D) } 1 :- time(T). :- move(C,_,T), not at(C,T-1). at(D,T) :- move(_,D,T)."
    "at(C,T) :- at(C,T-1), not move(C,_,T), time(T). :- cell(C), not at(C,_). #show.";

TEST(LargeInput, IsRefutedSoonerWithInvariants) {
  const std::string program = std::string(kGrid) + kMoves + "time(1..12).";
  const Solved with = solve(program, {});
  const Solved without = solve(program, {}, {}, {.techniques = {.invariants = false}});
  EXPECT_EQ(describe(with) + describe(without), "nonenone");
  EXPECT_LT(3 * with.statistics.search.conflicts, without.statistics.search.conflicts);
}

TEST(LargeInput, HasInvariantsWhereTimeMovesUnevenly) {
  const std::string program =
      std::string(kGrid) +
      "time(S*S+S,S*S-S) :- S = 1..12. { move(C,D,T) : edge(C,D) } 1 :- time(T,_)."
      ":- move(C,_,T), time(T,U), not at(C,U). at(D,T) :- move(_,D,T)."
      "at(C,T) :- at(C,U), not move(C,_,T), time(T,U). :- cell(C), not at(C,_). #show.";
  const Solved with = solve(program, {});
  const Solved without = solve(program, {}, {}, {.techniques = {.invariants = false}});
  EXPECT_EQ(describe(with) + describe(without), "nonenone");
  EXPECT_LT(3 * with.statistics.search.conflicts, without.statistics.search.conflicts);
}

TEST(LargeInput, KeepsItsOptimumAndReasonWithInvariants) {
  const std::string program = std::string(kGrid) + kMoves;
  for (const std::size_t threads : {1U, 2U}) {
    EXPECT_EQ(solve(program + "time(1..16). :~ move(_,_,T). [1,T]", {.threads = threads}).summary.costs,
              std::vector<solver::Weight>{15});
  }
  const Explained got(program + "time(1..14) :- hurry. time(1..15) :- not hurry. hurry.",
                      {.domain = {.patterns = {"hurry"}}});
  EXPECT_EQ(list_of(got.reasons), "(hurry)");
}

TEST(Invariants, KeepTheShortestPlanInSteps) {
  const std::string program =
      std::string("#include <incmode>.") + kGrid +
      "#program step(t). { move(C,D,t) : edge(C,D) } 1. :- move(C,_,t), not at(C,t-1)."
      "at(D,t) :- move(_,D,t). at(C,t) :- at(C,t-1), not move(C,_,t)."
      "#program check(t). :- query(t), cell(C), not at(C,_). #show. #show length(t) : query(t).";
  const std::string out = run_hexane({}, program).out;
  EXPECT_TRUE(contains(out, "Answer: 1\nlength(15)\n")) << out;
}

}  // namespace hexane::tests::invariants_test
