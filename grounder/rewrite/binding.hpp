#pragma once

#include <vector>

#include "grounder/rewrite/flat_program.hpp"

namespace hexane::grounder {

/// Which registers of a rule have a value. Safety and join planning both follow it from goal to goal.
class Binding {
 public:
  /// Starts with the constants.
  explicit Binding(const std::vector<Symbol>& registers);

  bool has(Register which) const { return is_bound_[which]; }
  /// Whether all operands from position `first` on are bound.
  bool has_all(const Registers& operands, std::size_t first = 0) const;
  void bind(const Registers& operands);

  /// Whether the goal has finitely many solutions that can be found now. Running it binds all its operands.
  bool can_run(const Goal& goal) const;

  /// Runs goals until no other can run, and says for each whether it did.
  std::vector<bool> run_all(const std::vector<Goal>& goals);

 private:
  bool can_invert(const Goal& operation) const;

  const std::vector<Symbol>& registers_;
  std::vector<bool> is_bound_;
};

}  // namespace hexane::grounder
