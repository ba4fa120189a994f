#include "grounder/lazy/body.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "grounder/symbols/symbol_copier.hpp"

namespace hexane::grounder::lazy {

namespace {

bool is_guessed_atom(const Goal& goal, Database& database) {
  return goal.kind == Goal::Kind::kAtom && !goal.is_guard &&
         !database.relation(goal.predicate).has_only_facts();
}

/// In a constraint, `not not a` is the same as `a`.
Table copy_table(const Goal& atom, const std::vector<Symbol>& constants, Database& database,
                 SymbolCopier& copy, std::vector<Literal>& literals) {
  const Relation& relation = database.relation(atom.predicate);
  Table table{.signature = database.flat().predicates[atom.predicate].signature,
              .is_negative = atom.sign == ast::Sign::kNot,
              .is_guessed = is_guessed_atom(atom, database),
              .first_member = static_cast<Member>(literals.size()),
              .rows = TupleSet(relation.arity())};
  table.signature.name = copy.name(table.signature.name);
  std::vector<Symbol> tuple(relation.arity());
  for (Row row = 0; row < relation.size(); ++row) {
    const bool fits = std::ranges::equal(constants, relation[row], [](Symbol constant, Symbol value) {
      return constant.is_none() || constant == value;
    });
    // A guard asks only whether it may hold.
    if (fits && (!atom.is_guard || !table.is_negative || relation.literal(row) == kTrue)) {
      std::ranges::transform(relation[row], tuple.begin(), std::ref(copy));
      table.rows.insert(tuple);
      literals.push_back((table.is_guessed ? relation.literal(row) : kTrue).with_sign(!table.is_negative));
    }
  }
  for (std::uint32_t column = 0; column < relation.arity(); ++column) {
    TupleSet values(1);
    for (Row row = 0; row < table.rows.size(); ++row) {
      values.insert(table.rows[row].subspan(column, 1));
    }
    table.values.push_back(values.release());
  }
  return table;
}

}  // namespace

// Planning takes time in a high power of the length, and a script must not run in the search.
bool Body::is_possible_for(const FlatRule& constraint, Database& database) {
  constexpr std::size_t kMostGoals = 100;
  constexpr std::ptrdiff_t kMostGuessedAtoms = 16;
  const std::ptrdiff_t guessed = std::ranges::count_if(
      constraint.body, [&](const Goal& goal) { return is_guessed_atom(goal, database); });
  return guessed >= 2 && guessed <= kMostGuessedAtoms && constraint.body.size() <= kMostGoals &&
         std::ranges::count(constraint.body, Goal::Kind::kCall, &Goal::kind) == 0;
}

Body::Body(const FlatRule& constraint, Database& database, std::vector<Literal>& literals)
    : rule(constraint) {
  SymbolCopier copy(database.symbols(), symbols);
  std::map<std::tuple<PredicateId, bool, bool, std::vector<Symbol>>, PredicateId> numbers;
  for (std::uint32_t position = 0; position < rule.body.size(); ++position) {
    Goal& goal = rule.body[position];
    goal.name = copy.name(goal.name);
    if (goal.kind != Goal::Kind::kAtom) {
      continue;
    }
    const std::vector<Symbol> constants = constants_of(goal, constraint);
    const auto [entry, is_new] = numbers.try_emplace(
        {goal.predicate, goal.sign == ast::Sign::kNot, goal.is_guard, constants}, tables.size());
    if (is_new) {
      tables.push_back(copy_table(goal, constants, database, copy, literals));
    }
    goal.predicate = entry->second;
    goal.sign = goal.sign == ast::Sign::kNot ? ast::Sign::kNot : ast::Sign::kPositive;
    if (table_of_goal(position).is_guessed) {
      guessed_goals.push_back(position);
    }
  }
  std::ranges::transform(rule.registers, rule.registers.begin(), std::ref(copy));
  // An instance may have only atoms under `not` that have no row. It gets a fact that can wake it.
  if (std::ranges::all_of(guessed_goals,
                          [&](std::uint32_t goal) { return table_of_goal(goal).is_negative; })) {
    guessed_goals.push_back(static_cast<std::uint32_t>(rule.body.size()));
    rule.body.push_back({.predicate = static_cast<PredicateId>(tables.size())});
    tables.push_back({.is_guessed = true, .first_member = static_cast<Member>(literals.size())});
    tables.back().rows.insert({});
    literals.push_back(kTrue);
  }
  member_count = static_cast<Member>(literals.size());
}

std::uint32_t Body::table_number_of(Member member) const {
  return static_cast<std::uint32_t>(std::ranges::upper_bound(tables, member, {}, &Table::first_member) -
                                    tables.begin() - 1);
}

}  // namespace hexane::grounder::lazy
