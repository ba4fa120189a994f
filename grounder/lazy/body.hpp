#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "grounder/instantiate/database.hpp"

namespace hexane::grounder::lazy {

/// The number of a row among those of all tables of one body.
using Member = std::uint32_t;
inline constexpr Member kNoMember = ~0U;

/// The atoms that some goals can match.
struct Table {
  /// Of the predicate. It has the empty name if it is auxiliary.
  Signature signature;
  /// Its goals stand under `not`, so they also hold for a tuple that has no row.
  bool is_negative = false;
  /// Otherwise all rows are facts.
  bool is_guessed = false;
  Member first_member = 0;
  TupleSet rows{0};
  /// By column: its different values.
  std::vector<std::vector<Symbol>> values;
};

/// The body of a constraint, with a copy of all that it reads. So it stays as it is while the program grows,
/// and threads can read it without a lock.
struct Body {
  /// Whether the constraint can be kept back at all. It needs no complete relations for that.
  static bool is_possible_for(const FlatRule& constraint, Database& database);

  /// Requires complete relations. `literals` gets, by member, what makes a goal on that row hold.
  Body(const FlatRule& constraint, Database& database, std::vector<Literal>& literals);

  const Table& table_of_goal(std::uint32_t goal) const { return tables[rule.body[goal].predicate]; }
  std::uint32_t table_number_of(Member member) const;

  /// The predicate of each atom is the number of its table.
  FlatRule rule;
  SymbolTable symbols;
  std::vector<Table> tables;
  /// The positions of the atoms with a guessed table. At least one is positive, so each instance has a
  /// member.
  std::vector<std::uint32_t> guessed_goals;
  Member member_count = 0;
};

}  // namespace hexane::grounder::lazy
