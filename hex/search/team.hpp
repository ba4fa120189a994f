#pragma once

#include <functional>
#include <vector>

#include "hex/search/unit.hpp"

namespace hexane::hex {

/// A unit for each thread, all with the same program.
class Team {
 public:
  /// Returns whether its result ends the others' jobs.
  using Job = std::function<bool(Unit& unit, std::size_t thread)>;

  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  virtual ~Team() = default;

  virtual const grounder::GroundProgram& program() const = 0;
  /// See `find_guessed_atoms`. Call it before `run`.
  virtual std::vector<bool> guessed_atoms() const = 0;
  /// Whether its solvers number their variables alike, and have no scope open.
  virtual bool can_split() const = 0;
  /// Says how many threads there are to be. Call it once, before `run`.
  virtual void start(std::size_t threads) = 0;
  /// As `solver::Race::run`.
  virtual std::size_t run(const Job& job) = 0;
};

}  // namespace hexane::hex
