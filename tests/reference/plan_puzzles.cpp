#include <fmt/format.h>

#include <map>
#include <utility>

#include "tests/reference/dice.hpp"
#include "tests/reference/puzzles.hpp"

namespace hexane::reference {
namespace {

// A robot on a random graph. Some edges copy it, some moves may happen together, and it may start twice.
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
        "{} :- {}, not left(X,T), time(T). end(X) :- {}. #show end/1.\n",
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

  // How many plans end with each set of places.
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

  Dice dice_;
  int moves_at_once_ = dice_.percent(20) ? 2 : 1;
  unsigned start_ = 0;
  std::vector<Edge> edges_;
};

}  // namespace

Puzzle random_plans(std::uint32_t seed) {
  const World world(seed);
  Puzzle puzzle{world.program};
  for (const auto& [places, count] : world.simulate()) {
    AnswerSet end;
    for (unsigned place = 0; places >> place != 0; ++place) {
      if ((places >> place) % 2 == 1) {
        end.shown.push_back(fmt::format("end({})", place));
      }
    }
    puzzle.answer_sets.insert(puzzle.answer_sets.end(), static_cast<std::size_t>(count), end);
  }
  return puzzle;
}

}  // namespace hexane::reference
