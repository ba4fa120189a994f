#pragma once

#include <memory>
#include <vector>

#include "grounder/integers/enforcer.hpp"
#include "solver/solver.hpp"

namespace hexane::grounder::integers {

/// See `ConstraintKind::clash_finder`. It has a solver in which each instance has a literal of its own.
class ClashFinder {
 public:
  ClashFinder(std::span<const Symbol> instances, const std::vector<bool>& is_in_force,
              const SymbolTable& symbols, std::function<void()> spend);

  ConstraintKind::Clash find(std::size_t last);

 private:
  /// A minimal part of `switches` that has no solution. It is empty if none is found soon.
  std::vector<Literal> refute(std::vector<Literal> switches);
  bool is_refuted(const std::vector<Literal>& switches);

  std::function<void()> spend_;
  solver::Solver solver_;
  /// The variable of an instance is its position plus 1.
  std::vector<Literal> in_force_;
  std::vector<Literal> of_those_in_force_;
  /// By instance: whether it is worth a search.
  std::vector<bool> is_suspect_;
};

}  // namespace hexane::grounder::integers
