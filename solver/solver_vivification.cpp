#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>
#include "solver/solver.hpp"

namespace hexane::solver {

// Vivification: make a learned nogood's literals true one by one. If propagation fails before the last, or
// implies one, fewer are enough.

std::optional<std::vector<Literal>> Solver::shorten(std::vector<Literal> nogood) {
  std::ranges::sort(nogood, std::greater<>(),
                    [&](Literal literal) { return order_.activity(literal.variable()); });
  std::vector<Literal> shorter;
  for (auto literal = nogood.begin(); literal != nogood.end() && shorter.empty(); ++literal) {
    if (assignment().is_false(*literal)) {
      shorter = analysis_.resolve_to_inputs(std::array{~*literal});
      shorter.push_back(*literal);
    } else if (!assignment().is_true(*literal)) {
      graph_.assignment().open_level();
      graph_.assignment().assign(*literal, {});
      if (!graph_.propagate(conflict_)) {
        shorter = analysis_.resolve_to_inputs(conflict_);
      }
    }
  }
  // The propagators and the saved phases have seen none of these levels.
  if (assignment().current_level() > kInputLevel) {
    graph_.backtrack(kInputLevel);
  }
  return shorter.empty() || shorter.size() >= nogood.size() ? std::nullopt
                                                            : std::optional(std::move(shorter));
}

void Solver::vivify() {
  constexpr std::uint64_t kSearchPerVivification = 10;
  const std::uint64_t end = propagations() + (propagations() - last_vivification_) / kSearchPerVivification;
  NogoodStore& store = graph_.nogoods();
  const auto is_false = [&](Literal literal) { return assignment().is_false(literal); };
  for (const NogoodRef ref : store.vivification_candidates()) {
    const Literals literals = store.at(ref).literals();
    if (propagations() > end) {
      break;
    }
    if (std::ranges::any_of(literals, is_false)) {
      continue;
    }
    store.at(ref).mark_vivified();
    if (auto shorter = shorten({literals.begin(), literals.end()})) {
      const auto glue = std::min(store.at(ref).glue(), static_cast<std::uint32_t>(shorter->size()));
      pending_.push_back({std::move(*shorter), glue});
      store.at(ref).mark_deleted();
    }
  }
  store.compact(graph_.assignment());
  last_vivification_ = propagations();
}

}  // namespace hexane::solver
