#include "grounder/integers/clashes.hpp"

#include <algorithm>
#include <utility>

#include "grounder/integers/wording.hpp"

namespace hexane::grounder::integers {
namespace {

Literal switch_of(std::size_t position) {
  return Literal::positive(static_cast<solver::Variable>(position + 1));
}

}  // namespace

ClashFinder::ClashFinder(std::span<const Symbol> instances, const std::vector<bool>& is_in_force,
                         const SymbolTable& symbols, std::function<void()> spend)
    : spend_(std::move(spend)), is_suspect_(instances.size()) {
  std::ranges::for_each(instances, [&](Symbol /*instance*/) { solver_.add_variable(); });
  try {
    // The instances may lack a `&dom` that widens a range.
    IntegerEnforcer enforcer(solver_, symbols, 4 * kLargestNumber);
    for (std::size_t position = 0; position < instances.size(); ++position) {
      spend_();
      enforcer.add({instances[position], switch_of(position)});
      in_force_.insert(in_force_.end(), is_in_force[position] ? 1 : 0, switch_of(position));
    }
    enforcer.end_step();
  } catch (const InputError&) {
    return;  // such a wide range overflows, so the steps do without a clash
  }
  of_those_in_force_ = refute(in_force_);
  std::vector<Symbol> atoms;
  std::ranges::for_each(of_those_in_force_,
                        [&](Literal on) { atoms.push_back(instances[on.variable() - 1]); });
  const std::vector<Literal> unordered = of_those_in_force_;
  std::ranges::transform(reading_order(atoms, symbols), of_those_in_force_.begin(),
                         [&](std::size_t place) { return unordered[place]; });
  // Propagation finds most clashes. A cycle takes a search, which only few instances can have.
  constexpr std::size_t kFewInstances = 300;
  const bool has_state =
      of_those_in_force_.empty() && solver_.solve(in_force_, 0) != solver::Outcome::kNoSolution;
  for (std::size_t position = 0; has_state && position < instances.size(); ++position) {
    const Literal on = switch_of(position);
    is_suspect_[position] =
        !is_in_force[position] && (instances.size() <= kFewInstances || solver_.assignment().is_false(on));
  }
}

bool ClashFinder::is_refuted(const std::vector<Literal>& switches) {
  constexpr std::uint64_t kConflicts = 200;
  constexpr std::uint64_t kPropagationsPerUnit = 4;
  const std::uint64_t before = solver_.propagations();
  const solver::Outcome outcome = solver_.solve_briefly(switches, kConflicts);
  for (std::uint64_t spent = before; spent <= solver_.propagations(); spent += kPropagationsPerUnit) {
    spend_();
  }
  return outcome == solver::Outcome::kNoSolution;
}

std::vector<Literal> ClashFinder::refute(std::vector<Literal> switches) {
  if (!is_refuted(switches)) {
    return {};
  }
  switches = solver_.blamed_inputs();
  constexpr std::size_t kMostToShrink = 100;
  for (const Literal on : switches.size() <= kMostToShrink ? switches : std::vector<Literal>()) {
    std::vector<Literal> others = switches;
    if (std::erase(others, on) > 0 && is_refuted(others)) {
      switches = solver_.blamed_inputs();
    }
  }
  return switches;
}

ConstraintKind::Clash ClashFinder::find(std::size_t last) {
  const bool ends_it = !of_those_in_force_.empty() && of_those_in_force_.back() == switch_of(last);
  std::vector<Literal> clash = ends_it ? of_those_in_force_ : std::vector<Literal>();
  if (is_suspect_[last]) {
    clash = in_force_;
    clash.push_back(switch_of(last));
    clash = refute(std::move(clash));
  }
  if (std::erase(clash, switch_of(last)) == 0) {
    return {};
  }
  ConstraintKind::Clash positions;
  std::ranges::for_each(clash, [&](Literal on) { positions.push_back(on.variable() - 1); });
  positions.push_back(last);
  return positions;
}

}  // namespace hexane::grounder::integers
