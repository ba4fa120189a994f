#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

namespace hexane::analysis {

/// As in `a → b → a`. A long cycle loses its middle.
inline std::string describe_cycle(std::vector<std::string> nodes) {
  constexpr std::ptrdiff_t kAtEachEnd = 4;
  nodes.push_back(nodes.front());
  if (std::ssize(nodes) > 2 * kAtEachEnd + 1) {
    *nodes.erase(nodes.begin() + kAtEachEnd, nodes.end() - kAtEachEnd - 1) = "...";
  }
  return fmt::format("{}", fmt::join(nodes, " → "));
}

}  // namespace hexane::analysis
