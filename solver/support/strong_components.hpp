#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace hexane::solver {

using Edges = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

struct StrongComponents {
  std::uint32_t count = 0;
  /// By node. No edge leads to a component with a higher number.
  std::vector<std::uint32_t> of_node;
};

StrongComponents strong_components(std::uint32_t node_count, const Edges& edges);

}  // namespace hexane::solver
