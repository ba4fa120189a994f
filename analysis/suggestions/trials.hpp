#pragma once

#include <cstdint>
#include <list>
#include <memory>

#include "analysis/input/plain_solver.hpp"
#include "analysis/mending/pieces.hpp"
#include "analysis/suggestions/suggestion.hpp"

namespace hexane::analysis {

/// Grounds and solves a program with an edit.
class Trials {
 public:
  enum class Verdict : std::uint8_t { kWorks, kFails, kUndecided };

  /// `written` is the program as it was read, and `prepared` has its facts evaluated. The first is needed
  /// only to change a constant.
  Trials(const grounder::ast::Program& written, const grounder::ast::Program& prepared,
         const mending::Pieces& pieces, const LowerMore& lower_more, bool verifies, Environment& environment)
      : written_(written),
        prepared_(prepared),
        pieces_(pieces),
        lower_more_(lower_more),
        verifies_(verifies),
        environment_(environment) {}

  /// An edit that was undecided goes on where it stopped, if its solver could be kept.
  Verdict attempt(const Edit& edit, std::uint64_t effort);

  const mending::Pieces& pieces() const { return pieces_; }
  /// By all attempts so far, in propagations.
  std::uint64_t spent() const { return spent_; }
  /// The number of ground rules in the last attempt, or its effort if that did not suffice to ground it.
  std::uint64_t last_size() const { return last_size_; }
  /// By slot, for the last attempt. It is empty unless that has grounded the program.
  const std::vector<bool>& last_idle() const { return last_idle_; }

 private:
  struct Paused {
    Edit edit;
    std::unique_ptr<PlainSolver> solver;
  };

  grounder::ast::Program with(const Edit& edit) const;
  std::unique_ptr<PlainSolver> solver_for(const Edit& edit, std::uint64_t effort);
  void pause(Paused paused);

  const grounder::ast::Program& written_;
  const grounder::ast::Program& prepared_;
  const mending::Pieces& pieces_;
  const LowerMore& lower_more_;
  bool verifies_;
  Environment& environment_;
  std::list<Paused> paused_;  // the latest first
  std::uint64_t spent_ = 0;
  std::uint64_t last_size_ = 0;
  std::vector<bool> last_idle_;
};

/// The comparison that holds in all instances of a rule but the dropped one.
grounder::ast::Literal exception_for(const Edit::DroppedRule& rule);

}  // namespace hexane::analysis
