#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "solver/modes/guesses.hpp"
#include "solver/solver.hpp"

namespace hexane::solver {

/// Large-neighbourhood search: it keeps most guesses of the best solution, and searches briefly among the
/// rest.
///
/// There are several ways to choose what is set free. Each has a size of its own, which grows when a
/// neighbourhood has nothing better and shrinks when it is too hard. Ways that succeed get more effort.
class NeighbourhoodSearch {
 public:
  NeighbourhoodSearch(Solver& solver, Guesses guesses);

  /// Searches near `best`, which has the sign of each variable, for a solution with all `guards`.
  /// `kNoSolution` means that there is none anywhere.
  Outcome attempt(const std::vector<bool>& best, Literals guards);

 private:
  enum class Shape : std::uint8_t {
    kScattered,  ///< any guesses
    kRelated,    ///< those about a few things that the solution connects
    kWindow,     ///< those about things with neighbouring numbers
  };
  struct Way {
    Shape shape{};
    /// Whether false guesses are kept too.
    bool keeps_false = false;
    /// The share of the true guesses that is set free.
    double size = 0.1;
    /// The effort so far, divided by the recent success.
    double debt = 0;
    double success = 1;
  };

  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::vector<Literal> choose_kept(const std::vector<bool>& best, const Way& way);
  void adapt(Way& way, Outcome outcome, std::uint64_t effort);
  // Each of these sets about `count` true guesses free.
  void free_scattered(std::size_t count);
  void free_related(std::size_t count);
  void free_window(std::size_t count);

  Solver& solver_;
  Guesses guesses_;
  JaggedArray<std::uint32_t> guesses_about_;  // by subject
  std::vector<Way> ways_;
  std::mt19937 random_;
  std::uint64_t failures_ = 0;  // each makes the next search longer, and a success halves them

  // These describe the current attempt, by guess.
  std::vector<std::uint32_t> true_guesses_;
  std::vector<bool> is_true_;
  std::vector<bool> is_free_;
};

}  // namespace hexane::solver
