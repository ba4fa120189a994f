#pragma once

#include <deque>
#include <optional>

#include "hex/search/answer_sets.hpp"
#include "hex/search/team.hpp"
#include "solver/portfolio/exchange.hpp"
#include "solver/portfolio/race.hpp"

namespace hexane::hex {

/// For a program that is solved once. Each thread loads its own solver. The solvers share short nogoods.
class OneShotTeam final : public Team {
 public:
  /// Adds to `statistics` at its end.
  OneShotTeam(const grounder::GroundProgram& program, SourceRegistry& sources, solver::Options options,
              const Task& task, solver::Statistics& statistics);
  OneShotTeam(const OneShotTeam&) = delete;
  OneShotTeam& operator=(const OneShotTeam&) = delete;
  ~OneShotTeam() override;

  const grounder::GroundProgram& program() const override { return program_; }
  std::vector<bool> guessed_atoms() const override;
  bool can_split() const override { return true; }
  void start(std::size_t threads) override;
  std::size_t run(const Job& job) override;

 private:
  void load(std::size_t thread);

  const grounder::GroundProgram& program_;
  SourceRegistry& sources_;
  solver::Options options_;
  const Task& task_;
  solver::Statistics& statistics_;
  std::vector<solver::Advice> advice_;
  std::optional<solver::Race> race_;
  solver::Exchange exchange_;
  std::deque<std::optional<Unit>> units_;
};

}  // namespace hexane::hex
