#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "grounder/ground_program.hpp"

namespace hexane::grounder {

/// The strongly connected components of a ground program's positive dependencies.
///
/// A head depends on the positive atoms of its body, and on the inputs of its external atoms whatever their
/// sign. Only components with a cycle can have unfounded sets.
class DependencyGraph {
 public:
  using Component = std::uint32_t;
  static constexpr Component kAcyclic = ~0U;

  /// Which output of which call a replacement atom stands for.
  struct Replacement {
    std::uint32_t call;
    std::uint32_t output;
  };

  /// Facts, given by atom, depend on nothing.
  DependencyGraph(const GroundProgram& program, const std::vector<bool>& is_fact);

  /// The cyclic components are numbered from 0.
  Component component_count() const { return static_cast<Component>(needs_minimality_check_.size()); }
  /// Of the literal's atom.
  Component component(Literal literal) const { return components_[literal.variable()]; }
  /// Whether it has two atoms of one disjunctive head, or a cycle through a source.
  bool needs_minimality_check(Component component) const { return needs_minimality_check_[component]; }

  /// Null if the literal's atom is an ordinary one.
  const Replacement* replacement(Literal literal) const {
    const auto found = replacements_.find(literal.variable());
    return found == replacements_.end() ? nullptr : &found->second;
  }

 private:
  void find_hard_components(const GroundProgram& program);

  std::vector<Component> components_;  // by atom
  std::vector<bool> needs_minimality_check_;
  std::unordered_map<solver::Variable, Replacement> replacements_;
};

}  // namespace hexane::grounder
