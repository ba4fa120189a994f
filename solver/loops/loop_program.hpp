#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/literal.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::solver {

/// Literals ("atoms") that may be true only with a support that does not rest on themselves.
///
/// Atoms are numbered apart from their literals, because equivalent atoms may share a literal and still
/// differ in how they are founded.
struct LoopProgram {
  using Atom = std::uint32_t;
  static constexpr Atom kNoAtom = ~0U;

  /// A part of a support's body.
  struct Condition {
    Literal literal;
    /// The atom that must be founded before the condition counts, if it is in the same component.
    Atom atom = kNoAtom;
    Weight weight = 1;
  };

  struct Support {
    /// False if the support cannot found any of its heads.
    Literal body;
    /// The weight of conditions that is needed, or 0 if all conditions are.
    Weight bound = 0;
    /// Whether it founds each of its heads. Otherwise it founds one only if the others are false.
    bool is_choice = true;
  };

  /// A proof calls it by its `name`.
  Atom add_atom(Literal literal, Variable name = 0) {
    atoms.push_back(literal);
    names.push_back(name);
    return static_cast<Atom>(atoms.size() - 1);
  }

  void add_support(Support support, std::span<const Atom> its_heads,
                   std::span<const Condition> its_conditions) {
    supports.push_back(support);
    heads.push_back(its_heads);
    conditions.push_back(its_conditions);
  }

  std::vector<Literal> atoms;
  std::vector<Variable> names;  // by atom
  std::vector<Support> supports;
  JaggedArray<Atom> heads;            // by support
  JaggedArray<Condition> conditions;  // by support
};

}  // namespace hexane::solver
