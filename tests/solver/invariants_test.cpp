// The proofs of conjectures against truth tables, and planning programs against a simulation of all plans.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "grounder/ground.hpp"
#include "solver/invariants/parallel_probes.hpp"
#include "solver/modes/enumeration.hpp"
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

/// A robot on a random graph. Some edges copy it, some moves may happen together, and it may start twice.
class World {
 public:
  explicit World(std::uint32_t seed) : dice_(seed) {
    const std::string form =
        dice_.pick<std::string>({"at({0},{1})", "holds(at(r,{0}),{1})", "at(9-({1}),{0})"});
    const auto at = [&](const std::string& place, const std::string& time) {
      return fmt::format(fmt::runtime(form), place, time);
    };
    program = fmt::format(
        "time(1..{}). {{ move(X,Y,T) : edge(X,Y) }} {} :- time(T). :- move(X,_,T), not {}.\n"
        "{} :- move(_,Y,T). left(X,T) :- move(X,Y,T), not copies(X,Y).\n"
        "{} :- {}, not left(X,T), time(T). end(X) :- {}.\n",
        kSteps, moves_at_once_, at("X", "T-1"), at("Y", "T"), at("X", "T"), at("X", "T-1"),
        at("X", std::to_string(kSteps)));
    for (const int place : {0, dice_.percent(20) ? 1 : 0}) {
      start_ |= 1U << place;
      program += at(std::to_string(place), "0") + ". ";
    }
    for (int from = 0; from < kPlaces; ++from) {
      for (int to = 0; to < kPlaces; ++to) {
        if (from != to && dice_.percent(55)) {
          edges_.push_back({1U << from, 1U << to, dice_.percent(6)});
          program += fmt::format(
              fmt::runtime(edges_.back().copies ? "edge({0},{1}). copies({0},{1}). " : "edge({0},{1}). "),
              from, to);
        }
      }
    }
  }

  /// How many plans end with each set of places.
  std::map<unsigned, int> simulate() const {
    std::map<unsigned, int> plans{{start_, 1}};
    for (int step = 0; step < kSteps; ++step) {
      for (const auto& [places, count] : std::exchange(plans, {})) {
        for (const unsigned next : successors(places)) {
          plans[next] += count;
        }
      }
    }
    return plans;
  }

  std::string program;

 private:
  static constexpr int kPlaces = 4;
  static constexpr int kSteps = 4;

  struct Edge {
    unsigned from = 0;
    unsigned to = 0;
    bool copies = false;
  };

  std::vector<unsigned> successors(unsigned places) const {
    std::vector<unsigned> all{places};
    for (std::size_t first = 0; first < edges_.size(); ++first) {
      for (std::size_t second = moves_at_once_ == 2 ? 0 : first; second <= first; ++second) {
        const Edge& a = edges_[first];
        const Edge& b = edges_[second];
        if ((places & a.from) != 0 && (places & b.from) != 0) {
          all.push_back((places & ~(a.copies ? 0 : a.from) & ~(b.copies ? 0 : b.from)) | a.to | b.to);
        }
      }
    }
    return all;
  }

  reference::Dice dice_;
  int moves_at_once_ = dice_.percent(20) ? 2 : 1;
  unsigned start_ = 0;
  std::vector<Edge> edges_;
};

TEST(Invariants, KeepEveryPlanWhetherProvedOrNot) {
  std::size_t proved = 0;
  // Few worlds have an invariant that propagation does not know already.
  for (std::uint32_t seed = 0; seed < std::max(seed_count(300), 60U); ++seed) {
    const World world(seed);
    tools::Control control;
    control.add_text("test.lp", world.program);
    grounder::SymbolTable& symbols = control.context().symbols;
    const grounder::GroundProgram program =
        grounder::ground(control.program(), control.context(), control.sources());
    hex::Unit unit(program, control.sources(), {});
    proved += seed % 4 != 0 ? unit.solver().prove_invariants() : 0;

    std::map<unsigned, int> plans;
    solver::enumerate(unit.solver(), std::nullopt, [&] {
      unsigned places = 0;
      grounder::for_each_atom(
          program, symbols, [](grounder::Signature signature) { return signature.arity == 1; },
          [&](grounder::Symbol atom, grounder::Literal literal) {
            if (symbols.name(atom) == symbols.intern("end") && unit.holds(literal)) {
              places |= 1U << symbols.arguments(atom)[0].small_value();
            }
          });
      ++plans[places];
      return true;
    });
    ASSERT_EQ(plans, world.simulate()) << world.program;
  }
  EXPECT_GT(proved, 0U);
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
