#include "grounder/instantiate/at_most_one.hpp"

#include <algorithm>
#include <optional>
#include <vector>

namespace hexane::grounder {

namespace {

/// The columns in which the two atoms agree, if the constraint has that form.
std::optional<std::vector<Path>> shared_columns(const FlatRule& rule, const Goal& first, const Goal& second,
                                                const Goal& test) {
  using enum Comparison;
  std::vector<Path> shared;
  for (std::uint32_t column = 0; column < first.operands.size(); ++column) {
    const Registers pair{first.operands[column], second.operands[column]};
    const auto is_lone_variable = [&](Register one) {
      return rule.registers[one].is_none() &&
             std::ranges::count(first.operands, one) + std::ranges::count(second.operands, one) ==
                 (pair[0] == pair[1] ? 2 : 1);
    };
    if (!std::ranges::all_of(pair, is_lone_variable) ||
        (pair[0] != pair[1] && !std::ranges::is_permutation(pair, test.operands))) {
      return std::nullopt;
    }
    if (pair[0] == pair[1]) {
      shared.push_back({column});
    }
  }
  const bool is_strict =
      test.comparison == kLess || test.comparison == kGreater || test.comparison == kNotEqual;
  return is_strict && shared.size() + 1 == first.operands.size() ? std::optional(shared) : std::nullopt;
}

}  // namespace

bool ground_as_at_most_one(const FlatRule& constraint, Database& database) {
  // In smaller groups, binary nogoods propagate faster.
  constexpr double kSmallestGroup = 100;
  const solver::Techniques& techniques = database.context().techniques;
  if (!techniques.at_most_one || constraint.body.size() != 3) {
    return false;
  }
  std::vector<const Goal*> atoms;
  const Goal* test = nullptr;
  for (const Goal& goal : constraint.body) {
    if (goal.is_positive_atom() && !goal.is_guard) {
      atoms.push_back(&goal);
    }
    test = goal.kind == Goal::Kind::kCompare ? &goal : test;
  }
  if (atoms.size() != 2 || test == nullptr || atoms[0]->predicate != atoms[1]->predicate) {
    return false;
  }
  Relation& relation = database.relation(atoms[0]->predicate);
  const std::optional<std::vector<Path>> shared = shared_columns(constraint, *atoms[0], *atoms[1], *test);
  if (!shared || relation.has_only_facts()) {
    return false;
  }
  const Index& groups = relation.index(*shared, database.symbols());
  if (relation.size() < techniques.threshold(kSmallestGroup, 0) * groups.key_count()) {
    return false;
  }
  for (Row group = 0; group < groups.key_count(); ++group) {
    std::vector<WeightedLiteral> terms;
    std::ranges::for_each(groups.rows_of(group), [&](Row row) { terms.push_back({relation.literal(row)}); });
    database.context().spend(terms.size());
    database.writer().write_simplified({}, {database.writer().at_least(2, terms)});
    if (Profile* profile = database.context().profile) {
      profile->count_instance();
    }
  }
  techniques.note_act(&solver::Techniques::at_most_one);
  return true;
}

}  // namespace hexane::grounder
