// The shortages of the solver and of the steps, against a search through all placements.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "analysis/explanation_steps/arguer.hpp"
#include "grounder/ground.hpp"
#include "tests/analysis/explained.hpp"
#include "tests/reference/dice.hpp"
#include "tests/support/seeds.hpp"
#include "tools/control/control.hpp"

namespace hexane::tests::counting_test {

struct Packing {
  explicit Packing(std::uint32_t seed) {
    reference::Dice dice(seed);
    const int places = dice.between(2, 3);
    text =
        "1 { in(T,P) : fits(T,P,_) } 1 :- thing(T). :- room(P,R), #sum { W,T : in(T,P), fits(T,P,W) } > R.\n";
    for (int place = 0; place < places; ++place) {
      text += fmt::format("room({},{}). ", place, rooms.emplace_back(dice.between(2, 4)));
    }
    for (int thing = dice.between(4, 7); thing > 0; --thing) {
      text += fmt::format("thing({}). ", thing);
      weights.emplace_back();
      for (int place = 0; place < places; ++place) {
        const int weight = weights.back().emplace_back(
            dice.between(0, 5) == 0 ? 0 : dice.between(1, 1 + static_cast<int>(seed % 3)));
        text += weight == 0 ? "" : fmt::format("fits({},{},{}). ", thing, place, weight);
      }
    }
  }

  bool fits(std::size_t thing = 0) {
    bool found = thing == weights.size();
    for (std::size_t place = 0; place < rooms.size() && !found; ++place) {
      const int weight = weights[thing][place];
      rooms[place] -= weight;
      found = weight > 0 && rooms[place] >= 0 && fits(thing + 1);
      rooms[place] += weight;
    }
    return found;
  }

  std::string text;
  std::vector<int> rooms;
  /// By thing and place; 0 if it may not go there.
  std::vector<std::vector<int>> weights;
};

TEST(RandomCounting, RefutesOnlyWhatDoesNotFit) {
  std::uint32_t by_solver = 0;
  std::uint32_t by_steps = 0;
  const std::uint32_t seeds = seed_count(600);
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    Packing packing(seed);
    tools::Control control;
    control.add_text("test.lp", packing.text);
    const grounder::GroundProgram program =
        grounder::ground(control.program(), control.context(), control.sources());
    hex::Unit unit(program, control.sources(), {});
    const bool is_refuted = unit.solver().counting().refute({}, 100'000);
    EXPECT_EQ(unit.solver().solve() == solver::Outcome::kSolution, packing.fits()) << packing.text;

    const analysis::OpenProgram open{control.program()};
    const analysis::Step last =
        analysis::Arguer(open, {}, control.environment()).refute({}, {}, {}, {}).steps.back();
    EXPECT_FALSE((is_refuted || last.kind != analysis::Step::Kind::kSearch) && packing.fits())
        << packing.text << last.text;
    by_solver += is_refuted ? 1U : 0U;
    by_steps += last.text.find("room for only") != std::string::npos ? 1U : 0U;
  }
  EXPECT_TRUE(seeds < 100 || (by_solver > seeds / 30 && by_steps > seeds / 50))
      << by_solver << ' ' << by_steps;
}

TEST(Shortages, GiveBothTotalsHoweverTheyAreWritten) {
  const std::string roster = "nurse(1..8). day(1..7). { works(N,D) } :- nurse(N), day(D).\n";
  const std::string places = ":- day(D), #count { N : works(N,D) } > 4.\n";
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
      {roster + places + ":- nurse(N), #count { D : works(N,D) } < 4.",
       {"At least 32 atoms of works/2 must hold: 4 for each of nurse 1..8. @3",
        "At most 28 can: 4 for each of day 1..7. @2",
        "So 32 atoms of works/2 must hold, but there is room for only 28: 4 are lacking."}},
      {"nurse(1..8). day(1..7). 4 { works(N,D) : day(D) } :- nurse(N).\n" + places,
       {"So 32 atoms", "only 28"}},
      {roster + "load(D,K) :- day(D), K = #count { N : works(N,D) }. :- load(D,K), K > 4.\n"
                "ok(N) :- nurse(N), 4 { works(N,D) }. :- nurse(N), not ok(N).",
       {"So 32 atoms", "only 28"}},
      {roster + ":- day(D), not 5 { works(N,D) }. :- nurse(N), #sum { 8,D : works(N,D) } > 38.",
       {"So 35 atoms", "only 32"}},
      {"item(I,I\\4+7) :- I = 1..16. bin(1..5). 1 { in(I,B) : bin(B) } 1 :- item(I,_).\n"
       ":- bin(B), #sum { W,I : in(I,B), item(I,W) } > 27.",
       {"weigh at least 136, but there is room for only 135: 1 is lacking"}},
      // Only a part is short.
      {"job(1..30). can(J,C) :- job(J), C = 1..40, J > 13. can(1..13,1..12). { does(J,C) } :- can(J,C).\n"
       "done(J) :- does(J,_). :- job(J), not done(J). :- does(J,C), does(K,C), J < K.",
       {"1..13", "1..12", "So 13 atoms", "only 12"}},
  };
  for (const auto& [program, parts] : cases) {
    const std::string steps = Explained(program, {}).step_lines();
    for (const std::string& part : parts) {
      EXPECT_NE(steps.find(part), std::string::npos) << program << '\n' << part << '\n' << steps;
    }
  }
}

}  // namespace hexane::tests::counting_test
