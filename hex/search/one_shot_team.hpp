#pragma once

#include <atomic>
#include <deque>
#include <optional>

#include "hex/search/answer_sets.hpp"
#include "hex/search/team.hpp"
#include "solver/portfolio/exchange.hpp"
#include "solver/portfolio/race.hpp"

namespace hexane::hex {

/// For a program that is solved once. Each thread loads its own solver, and the last takes the program's
/// rules away. The solvers share short nogoods.
class OneShotTeam final : public Team {
 public:
  /// Adds to `statistics` at its end.
  OneShotTeam(grounder::GroundProgram& program, SourceRegistry& sources, solver::Options options,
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

  grounder::GroundProgram& program_;
  SourceRegistry& sources_;
  solver::Options options_;
  bool keeps_rules_;
  solver::Statistics& statistics_;
  std::vector<solver::Advice> advice_;
  std::optional<solver::Race> race_;
  solver::Exchange exchange_;
  std::deque<std::optional<Unit>> units_;
  std::atomic<std::size_t> loaded_ = 0;
};

}  // namespace hexane::hex
