#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/definitions.hpp"
#include "solver/preprocess/problem.hpp"

namespace hexane::solver {

/// Defines many thresholds over one sum, as `has(P) :- p(P), #sum { ... } >= P.` has them, in space that
/// grows with the terms plus the thresholds, and not with their product.
///
/// The thresholds are the *rungs* of a ladder: each implies the one below, as in an *order encoding*. Two
/// weight constraints keep the sum between the highest true rung and the lowest false one. That says all, but
/// only a propagator sets the rungs as soon as the sum passes them.
class Ladders final : public Propagator {
 public:
  /// Adds the constraints for `thresholds`, which all have the terms of the first.
  void add(std::span<const Problem::Threshold> thresholds, Solver& solver);
  bool is_empty() const { return ladders_.empty(); }

  void on_true(std::uint32_t move) override;
  void on_undone(std::uint32_t move) override;
  void propagate(Solver& solver) override;
  std::vector<Literal> explain(Literal implied, std::uint32_t tag, const Assignment& assignment) override;

 private:
  struct Ladder {
    std::vector<WeightedLiteral> terms;
    /// With their bounds as weights, rising.
    std::vector<WeightedLiteral> rungs;
    /// What the sum can still be.
    Weight least = 0;
    Weight most = 0;
    bool has_moved = false;
  };
  struct Move {
    std::uint32_t ladder = 0;
    /// A positive amount raises `least`, and a negative one lowers `most`.
    Weight amount = 0;
  };

  void imply_rung(std::uint32_t ladder, Literal rung, bool is_reached, Solver& solver);

  std::vector<Ladder> ladders_;
  std::vector<Move> moves_;
  std::vector<std::uint32_t> moved_;
};

}  // namespace hexane::solver
