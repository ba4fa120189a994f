#pragma once

#include <cstdint>
#include <exception>
#include <limits>
#include <stop_token>

#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/source_files.hpp"
#include "solver/support/interrupt.hpp"
#include "solver/techniques.hpp"

namespace hexane::grounder {

/// Ends a grounding that has used up `Context::steps_left`.
class OutOfSteps : public std::exception {
 public:
  const char* what() const noexcept override { return "the grounding is too large"; }
};

/// What the programs of one run share.
struct Context {
  /// Counts work, in steps of about one join match. Throws if it is to stop.
  void spend(std::uint64_t steps) {
    solver::throw_if_stopped(stop);
    if (steps > steps_left) {
      throw OutOfSteps();
    }
    steps_left -= steps;
  }

  SymbolTable symbols;
  SourceFiles files;
  /// A request on this token makes long work throw `solver::Interrupted`.
  std::stop_token stop;
  solver::Techniques techniques;
  /// The rule that is being grounded, if any, so that a limit can name it.
  Location current_rule;
  std::uint64_t steps_left = std::numeric_limits<std::uint64_t>::max();
};

}  // namespace hexane::grounder
