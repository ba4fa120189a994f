#include "analysis/reasons/rule_blame.hpp"

#include <algorithm>
#include <set>

#include "grounder/instantiate/rule_writer.hpp"

namespace hexane::analysis {

using solver::Outcome;

namespace {

using grounder::Literal;
using grounder::Rule;

/// `h :- b.` becomes `h :- b, on.` and `{ h } :- not on.`
grounder::GroundProgram with_switches(const grounder::GroundProgram& program,
                                      std::map<Location, Literal>& switches) {
  grounder::GroundProgram result{.atom_count = program.atom_count,
                                 .externals = program.externals,
                                 .own_kinds = program.own_kinds,
                                 .calls = program.calls,
                                 .inputs = program.inputs};
  // `kTrue` for what is not written anywhere.
  const auto switch_of = [&](grounder::Origin origin) {
    if (origin == grounder::kNoOrigin || !program.locations[origin].is_known()) {
      return grounder::kTrue;
    }
    const auto [entry, is_new] = switches.try_emplace(program.locations[origin]);
    if (is_new) {
      entry->second = result.inputs.emplace_back(grounder::NamedLiteral{{}, result.add_atom()}).literal;
    }
    return entry->second;
  };
  grounder::RuleWriter writer(result, nullptr);
  for (const auto& [kind, atom, condition, origin] : program.constraints) {
    result.constraints.push_back({kind, atom, writer.conjunction({condition, switch_of(origin)}), origin});
  }
  std::map<Literal, std::vector<Literal>> heads;  // by switch
  std::vector<Literal> body;
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    const Rule rule = program.rules[index];
    const Literal on = switch_of(rule.origin);
    if (on == grounder::kTrue) {
      result.rules.add(rule);
      continue;
    }
    body.assign(rule.body.begin(), rule.body.end());
    if (!rule.weights.empty()) {
      body = {result.add_atom()};
      result.rules.add({.head = body,
                        .body = rule.body,
                        .weights = rule.weights,
                        .bound = rule.bound,
                        .origin = rule.origin});
    }
    body.push_back(on);
    result.rules.add({.is_choice = rule.is_choice, .head = rule.head, .body = body, .origin = rule.origin});
    std::ranges::copy(rule.head, std::back_inserter(heads[on]));
  }
  for (auto& [on, atoms] : heads) {
    std::ranges::sort(atoms);
    atoms.erase(std::ranges::unique(atoms).begin(), atoms.end());
    if (const Literal off = ~on; !atoms.empty()) {
      result.rules.add({.is_choice = true, .head = atoms, .body = {&off, 1}});
    }
  }
  return result;
}

}  // namespace

std::vector<Location> written_rules(const grounder::GroundProgram& program) {
  std::set<grounder::Origin> origins;
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    origins.insert(program.rules[index].origin);
  }
  std::ranges::for_each(program.constraints, [&](const auto& one) { origins.insert(one.origin); });
  origins.erase(grounder::kNoOrigin);
  std::set<Location> rules;
  std::ranges::for_each(origins, [&](grounder::Origin origin) { rules.insert(program.locations[origin]); });
  rules.erase(Location());
  return {rules.begin(), rules.end()};
}

RuleBlame::RuleBlame(const grounder::GroundProgram& program, Environment& environment)
    : program_(with_switches(program, switches_)),
      unit_(program_, environment.sources, environment.options) {}

Outcome RuleBlame::refute(std::vector<solver::Literal> inputs, std::vector<Location>& rules,
                          std::uint64_t effort) {
  for (const auto& [rule, on] : switches_) {
    inputs.push_back(unit_.image(on).with_sign(std::ranges::binary_search(rules, rule)));
  }
  // Counting is tried early, since it is quick if it works at all.
  constexpr std::uint64_t kEffortBeforeCounting = 300'000;
  Outcome outcome = unit_.solver().solve(
      inputs, std::min(effort, unit_.solver().options().techniques.threshold(kEffortBeforeCounting, 0)));
  if (outcome == Outcome::kOutOfEffort) {
    unit_.solver().counting().refute(inputs, kEffortBeforeCounting);
    outcome = unit_.solver().solve(inputs, effort - std::min(effort / 2, kEffortBeforeCounting));
  }
  if (outcome == Outcome::kNoSolution) {
    // A switch that is off only adds answer sets, so those that are on and blamed are enough.
    const std::set<solver::Literal> blamed(unit_.solver().blamed_inputs().begin(),
                                           unit_.solver().blamed_inputs().end());
    std::erase_if(rules, [&](Location rule) { return !blamed.contains(unit_.image(switches_.at(rule))); });
  }
  return outcome;
}

bool RuleBlame::find(const std::vector<grounder::Literal>& inputs, std::uint64_t effort,
                     const OnRules& on_rules) {
  constexpr std::uint64_t kAlwaysAffordable = 1'200'000;
  std::vector<solver::Literal> images;
  std::ranges::transform(inputs, std::back_inserter(images), [&](auto input) { return unit_.image(input); });
  BlamedRules best;
  std::ranges::for_each(switches_, [&](const auto& entry) { best.rules.push_back(entry.first); });

  const solver::Solver& solver = unit_.solver();
  const std::uint64_t start = solver.propagations();
  const Outcome first = refute(images, best.rules, std::max(effort, kAlwaysAffordable));
  if (first != Outcome::kNoSolution) {
    return false;
  }
  on_rules(best);

  const std::uint64_t budget = kAlwaysAffordable + (solver.propagations() - start) / 2;
  const std::uint64_t end = solver.propagations() + budget;
  bool is_minimal = true;
  for (const Location rule : std::vector(best.rules)) {
    if (!std::ranges::binary_search(best.rules, rule)) {
      continue;
    }
    if (solver.propagations() >= end) {
      return true;
    }
    std::vector<Location> others = best.rules;
    std::erase(others, rule);
    const Outcome outcome = refute(images, others, budget / 4);
    is_minimal = is_minimal && outcome != Outcome::kOutOfEffort;
    if (outcome == Outcome::kNoSolution) {
      best.rules = std::move(others);
      on_rules(best);
    }
  }
  best.is_minimal = is_minimal;
  on_rules(best);
  return true;
}

}  // namespace hexane::analysis
