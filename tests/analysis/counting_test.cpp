// The pigeonhole arguments of the solver and of the steps, against a search through all placements.

#include "analysis/reasons/counting.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "analysis/explanation_steps/arguer.hpp"
#include "grounder/ground.hpp"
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
    const bool is_refuted = analysis::refute_by_counting(unit, {}, 100'000);
    EXPECT_EQ(unit.solver().solve() == solver::Outcome::kSolution, packing.fits()) << packing.text;

    const analysis::OpenProgram open{control.program()};
    const analysis::Step last =
        analysis::Arguer(open, {}, control.environment()).refute({}, {}, {}, {}).steps.back();
    EXPECT_FALSE((is_refuted || last.kind != analysis::Step::Kind::kSearch) && packing.fits())
        << packing.text << last.text;
    by_solver += is_refuted ? 1U : 0U;
    by_steps += last.text.find("room for only") != std::string::npos ? 1U : 0U;
  }
  EXPECT_TRUE(seeds < 100 || (by_solver > seeds / 30 && by_steps > seeds / 30))
      << by_solver << ' ' << by_steps;
}

}  // namespace hexane::tests::counting_test
