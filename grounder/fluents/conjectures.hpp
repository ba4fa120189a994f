#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "grounder/fluents/clocks.hpp"
#include "solver/invariants/invariants.hpp"
#include "solver/preprocess/load.hpp"

namespace hexane::grounder {

/// Guesses which fluents exclude each other.
///
/// A *pattern* is a fluent without its time, and with up to two arguments left open. The others are its
/// *subject*: `at(p,_)` and `in(p,_)` are both about `p`. A conjecture says that at most one atom is true
/// among a few patterns with one subject.
class Conjecturer {
 public:
  ClockFinder& clock_finder() { return clock_finder_; }

  /// About the atoms that the program has gained since the last call.
  std::vector<solver::Conjecture> conjectures(const GroundProgram& program, const SymbolTable& symbols,
                                              const solver::LiteralMap& image);

 private:
  /// What has been read of the atoms with one clock.
  struct Reading {
    Row rows = 0;
    std::optional<std::int64_t> start;
    /// Their arguments, with nothing in the place of the time.
    TupleSet fluents;
    solver::JaggedArray<std::uint32_t> patterns;  // by fluent
  };
  struct Pattern {
    std::uint32_t subject = 0;
    // At the start of its clock.
    std::uint32_t first_atoms = 0;
    std::uint32_t first_facts = 0;
  };
  struct Match {
    std::int64_t time = 0;
    std::uint32_t subject = 0;
    std::uint32_t pattern = 0;
    solver::Literal literal;

    friend auto operator<=>(const Match&, const Match&) = default;
  };

  void read_new_atoms(const Clock& clock, const Extension& atoms, const SymbolTable& symbols,
                      const solver::LiteralMap& image);
  std::vector<std::uint32_t> patterns_of(const Clock& clock, Tuple fluent, const SymbolTable& symbols);
  void combine(std::span<const Match> rest, std::vector<solver::Conjecture>& conjectures);

  ClockFinder clock_finder_;
  std::map<Clock, Reading> readings_;
  std::vector<Pattern> patterns_;
  std::vector<Match> matches_;
  std::map<std::vector<Symbol>, std::uint32_t> pattern_numbers_;
  std::map<std::vector<Symbol>, std::uint32_t> subject_numbers_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> series_numbers_;
};

}  // namespace hexane::grounder
