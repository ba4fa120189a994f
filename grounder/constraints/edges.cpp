#include "grounder/constraints/edges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "grounder/symbols/tuple_set.hpp"
#include "solver/loops/acyclicity.hpp"
#include "solver/solver.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::grounder {
namespace {

class EdgeEnforcer final : public Enforcer {
 public:
  EdgeEnforcer(solver::Solver& solver, const SymbolTable& symbols) : solver_(solver), symbols_(symbols) {
    auto propagator = std::make_unique<solver::Acyclicity>();
    acyclicity_ = propagator.get();
    solver.add_propagator(std::move(propagator));
  }

  void add(const Instance& edge) override {
    const Tuple ends = symbols_.arguments(edge.atom);
    news_.push_back(
        {nodes_.insert(ends.first(1)).first, nodes_.insert(ends.last(1)).first, edge.condition, edge.name});
  }

  void end_step() override {
    if (!news_.empty()) {
      acyclicity_->add(std::exchange(news_, {}), solver_);
    }
  }

 private:
  solver::Solver& solver_;
  const SymbolTable& symbols_;
  solver::Acyclicity* acyclicity_ = nullptr;
  TupleSet nodes_{1};
  std::vector<solver::Acyclicity::Edge> news_;
};

/// Finds the shortest cycle through an edge, breadth first.
class CycleFinder {
 public:
  CycleFinder(std::span<const Symbol> edges, const std::vector<bool>& is_in_force, const SymbolTable& symbols,
              std::function<void()> spend)
      : edges_(edges), symbols_(symbols), spend_(std::move(spend)) {
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      if (is_in_force[edge]) {
        leaving_.emplace(from(edge), edge);
      }
    }
  }

  ConstraintKind::Clash operator()(std::size_t last) const {
    std::map<Symbol, std::size_t> reached_by{{to(last), last}};
    for (std::deque open{to(last)}; !reached_by.contains(from(last)); open.pop_front()) {
      if (open.empty()) {
        return {};
      }
      for (auto [next, end] = leaving_.equal_range(open.front()); next != end; ++next) {
        spend_();
        if (reached_by.emplace(to(next->second), next->second).second) {
          open.push_back(to(next->second));
        }
      }
    }
    ConstraintKind::Clash cycle{last};
    while (reached_by.at(from(cycle.back())) != last) {
      cycle.push_back(reached_by.at(from(cycle.back())));
    }
    std::ranges::reverse(cycle);
    return cycle;
  }

 private:
  Symbol from(std::size_t edge) const { return symbols_.arguments(edges_[edge])[0]; }
  Symbol to(std::size_t edge) const { return symbols_.arguments(edges_[edge])[1]; }

  std::span<const Symbol> edges_;
  const SymbolTable& symbols_;
  std::function<void()> spend_;
  std::multimap<Symbol, std::size_t> leaving_;
};

class EdgeKind final : public ConstraintKind {
 public:
  Syntax syntax() const override {
    return {.keyword = "#edge", .plural = "#edge", .arity = 2, .aspif_type = 8};
  }

  std::unique_ptr<Enforcer> attach(solver::Solver& solver, const SymbolTable& symbols) const override {
    return std::make_unique<EdgeEnforcer>(solver, symbols);
  }

  bool holds(std::span<const Symbol> in_force, const Values& /*values*/,
             const SymbolTable& symbols) const override {
    TupleSet nodes(1);
    solver::Edges edges;
    for (const Symbol edge : in_force) {
      const Tuple ends = symbols.arguments(edge);
      edges.emplace_back(nodes.insert(ends.first(1)).first, nodes.insert(ends.last(1)).first);
    }
    const std::vector<std::uint32_t> component = solver::strong_components(nodes.size(), edges).of_node;
    return std::ranges::none_of(
        edges, [&](const auto& edge) { return component[edge.first] == component[edge.second]; });
  }

  std::function<Clash(std::size_t)> clash_finder(std::span<const Symbol> instances,
                                                 const std::vector<bool>& is_in_force,
                                                 const SymbolTable& symbols,
                                                 std::function<void()> spend) const override {
    return CycleFinder(instances, is_in_force, symbols, std::move(spend));
  }

  using ConstraintKind::describe;
  // A long cycle loses its middle.
  Wording describe(std::span<const Symbol> clash, const SymbolTable& symbols) const override {
    constexpr std::ptrdiff_t kAtEachEnd = 4;
    std::vector<std::string> nodes;
    std::ranges::for_each(
        clash, [&](Symbol edge) { nodes.push_back(symbols.to_string(symbols.arguments(edge)[0])); });
    nodes.push_back(nodes.front());
    if (std::ssize(nodes) > 2 * kAtEachEnd + 1) {
      *nodes.erase(nodes.begin() + kAtEachEnd, nodes.end() - kAtEachEnd - 1) = "...";
    }
    const std::string cycle = fmt::format("cycle {}", fmt::join(nodes, " → "));
    return {.name = "the #edge " + cycle,
            .deed = "close the " + cycle,
            .contradiction = "The edges form the " + cycle + ", which #edge forbids."};
  }

  std::string_view demand() const override { return "Edges such as this must not form a cycle."; }
};

}  // namespace

const ConstraintKind* edge_kind() {
  static const EdgeKind kEdges;
  return &kEdges;
}

}  // namespace hexane::grounder
