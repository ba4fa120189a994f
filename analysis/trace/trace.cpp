#include "analysis/trace/trace.hpp"

#include <fmt/format.h>

namespace hexane::analysis {

std::string Trace::text(const Node& node) const {
  return fmt::format("{}@{}{}", node.literal ? text(*node.literal) : "⊥", node.level,
                     node.nogood ? "/" + nogoods[*node.nogood].label : "");
}

void for_each_resolvent(const Trace::Conflict& conflict,
                        const std::function<void(std::uint32_t, const std::set<std::uint32_t>&)>& visit) {
  const auto& causes = conflict.graph.causes;
  std::set<std::uint32_t> resolvent(causes.back().begin(), causes.back().end());
  for (const std::uint32_t pivot : conflict.pivots) {
    resolvent.erase(pivot);
    resolvent.insert(causes[pivot].begin(), causes[pivot].end());
    visit(pivot, resolvent);
  }
}

}  // namespace hexane::analysis
