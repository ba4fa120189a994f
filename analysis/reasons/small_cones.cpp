#include "analysis/reasons/small_cones.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace hexane::analysis {

using grounder::Origin;

namespace {

struct Statement {
  std::size_t rules = 0;
  bool has_constraint = false;
  /// Those that derive an atom which it has.
  std::set<Origin> needs;
};

std::map<Origin, Statement> statements_of(const grounder::GroundProgram& program) {
  std::map<Origin, Statement> statements;
  // An atom is known by the last statement that derives it, which needs the one before.
  std::vector<std::optional<Origin>> derivers(program.atom_count);
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    const grounder::Rule rule = program.rules[index];
    Statement& statement = statements[rule.origin];
    ++statement.rules;
    statement.has_constraint = statement.has_constraint || rule.head.empty();
    for (const grounder::Literal head : rule.head) {
      statement.needs.insert(std::exchange(derivers[head.variable()], rule.origin).value_or(rule.origin));
    }
  }
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    const grounder::Rule rule = program.rules[index];
    std::set<Origin>& needs = statements[rule.origin].needs;
    for (const grounder::Literals atoms : {rule.body, rule.head}) {
      std::ranges::for_each(
          atoms, [&](auto atom) { needs.insert(derivers[atom.variable()].value_or(rule.origin)); });
    }
  }
  return statements;
}

}  // namespace

std::optional<grounder::GroundProgram> without_costly_constraints(const grounder::GroundProgram& program,
                                                                  const solver::Techniques& techniques) {
  constexpr std::size_t kFewestRules = 50'000;
  constexpr std::size_t kMaxStatements = 1000;
  if (program.rules.size() < techniques.threshold(kFewestRules, 0) ||
      program.locations.size() > kMaxStatements || !program.calls.empty()) {
    return std::nullopt;
  }
  const std::map<Origin, Statement> statements = statements_of(program);
  std::set<Origin> kept;
  for (const auto& [origin, statement] : statements) {
    std::set<Origin> with = kept;
    for (std::vector<Origin> open{origin}; statement.has_constraint && !open.empty();) {
      const Origin next = open.back();
      open.pop_back();
      if (with.insert(next).second) {
        std::ranges::copy(statements.at(next).needs, std::back_inserter(open));
      }
    }
    std::size_t rules = 0;
    std::ranges::for_each(with, [&](Origin one) { rules += statements.at(one).rules; });
    kept = 3 * rules <= program.rules.size() ? with : kept;
  }
  grounder::GroundProgram result{.atom_count = program.atom_count,
                                 .locations = program.locations,
                                 .externals = program.externals,
                                 .inputs = program.inputs};
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    if (kept.contains(program.rules[index].origin)) {
      result.rules.add(program.rules[index]);
    }
  }
  return kept.empty() ? std::nullopt : std::optional(std::move(result));
}

}  // namespace hexane::analysis
