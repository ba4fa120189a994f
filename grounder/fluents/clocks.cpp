#include "grounder/fluents/clocks.hpp"

#include <cstdlib>
#include <unordered_map>

namespace hexane::grounder {

std::set<Clock> ClockFinder::take_clocks(const GroundProgram& program) {
  struct Place {
    std::size_t extension = 0;
    Tuple arguments;
  };
  std::unordered_map<solver::Variable, Place> places;
  for (const auto& [head, condition] : links_) {
    places.insert({{head, {}}, {condition, {}}});
  }
  for (std::size_t extension = 0; extension < program.extensions.size() && !places.empty(); ++extension) {
    const Extension& atoms = program.extensions[extension];
    for (Row row = 0; row < atoms.literals.size(); ++row) {
      if (const auto place = places.find(atoms.literal(row).variable()); place != places.end()) {
        place->second = {extension, atoms.arguments(row)};
      }
    }
  }
  std::set<Clock> clocks;
  std::set<Clock> longer_steps;
  for (const auto& [head, condition] : std::exchange(links_, {})) {
    const auto [extension, later] = places[head];
    const auto [other_extension, earlier] = places[condition];
    if (extension != other_extension || later.size() != earlier.size()) {
      continue;
    }
    const auto [now, before] = std::ranges::mismatch(later, earlier);
    if (now != later.end() && now->is_small_integer() && before->is_small_integer() &&
        std::equal(now + 1, later.end(), before + 1)) {
      const Clock clock{extension, static_cast<std::size_t>(now - later.begin()),
                        now->small_value() > before->small_value() ? 1 : -1};
      if (now->small_value() == before->small_value() + clock.direction) {
        clocks.insert(clock);
      } else {
        longer_steps.insert(clock);
      }
    }
  }
  // Time may move by ten minutes, or from date to date. Unlike a place, it never moves back.
  for (const Clock& clock : longer_steps) {
    if (const Clock back{clock.extension, clock.argument, -clock.direction};
        !longer_steps.contains(back) && !clocks.contains(back)) {
      clocks.insert(clock);
    }
  }
  return clocks;
}

}  // namespace hexane::grounder
