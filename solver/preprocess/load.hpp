#pragma once

#include <cstdint>
#include <vector>

#include "solver/preprocess/problem.hpp"
#include "solver/solver.hpp"

namespace hexane::solver {

/// Takes the literals of a problem to those of a solver. Several may share one, or become constants.
class LiteralMap {
 public:
  void push_back(Literal image) { images_.push_back(image); }
  void keep_first(Variable count) { images_.resize(count); }
  Variable size() const { return static_cast<Variable>(images_.size()); }
  Literals images() const { return images_; }
  Literal operator()(Literal literal) const {
    return images_[literal.variable()].with_sign(literal.is_positive());
  }

 private:
  std::vector<Literal> images_;  // by variable
};

struct KnownVariable {
  Variable variable = 0;
  Literal image;
};

enum class Preprocessing : std::uint8_t {
  kOff,
  kOn,
  kOnWithoutRanks,  ///< it leaves the first order of decisions as it is
};

/// Adds a problem's variables and constraints to a solver.
/// Equivalent variables share one of the solver's. The result says which, so each can still be assumed, or
/// get more constraints later. The solver may have some of the variables already, and these are `known`.
LiteralMap load(Problem problem, Solver& solver, Preprocessing preprocessing,
                std::span<const KnownVariable> known = {});

}  // namespace hexane::solver
