#include <algorithm>
#include <array>

#include "grounder/constraints/constraint.hpp"
#include "grounder/constraints/edges.hpp"
#include "grounder/ground_program.hpp"
#include "grounder/integers/kind.hpp"

namespace hexane::grounder {

std::span<const ConstraintKind* const> constraint_kinds() {
  static const std::array kKinds{
      edge_kind(),
      integer_kind(),
  };
  return kKinds;
}

const ConstraintKind* constraint_kind(std::string_view keyword) {
  const auto kinds = constraint_kinds();
  const auto found =
      std::ranges::find(kinds, keyword, [](const auto* kind) { return kind->syntax().keyword; });
  return found == kinds.end() ? nullptr : *found;
}

void add_constraint(Constraint constraint, GroundProgram& program, const SymbolTable& symbols) {
  try {
    if (const std::optional<std::int64_t> priority = constraint.kind->check(constraint.atom, symbols)) {
      program.costs.try_emplace(*priority);
    }
  } catch (const InputError& error) {
    throw InputError(program.locations[constraint.origin], error.what());
  }
  program.constraints.push_back(constraint);
}

}  // namespace hexane::grounder
