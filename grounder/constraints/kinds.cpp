#include <algorithm>
#include <array>

#include "grounder/constraints/constraint.hpp"
#include "grounder/constraints/edges.hpp"

namespace hexane::grounder {

std::span<const ConstraintKind* const> constraint_kinds() {
  static const std::array kKinds{
      edge_kind(),
  };
  return kKinds;
}

const ConstraintKind* constraint_kind(std::string_view keyword) {
  const auto kinds = constraint_kinds();
  const auto found =
      std::ranges::find(kinds, keyword, [](const auto* kind) { return kind->syntax().keyword; });
  return found == kinds.end() ? nullptr : *found;
}

}  // namespace hexane::grounder
