#include "analysis/mending/peers.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <optional>

namespace hexane::analysis::mending {

Peers::Peers(const Draft& draft, std::size_t slot, const Material& material,
             const grounder::SymbolTable& symbols)
    : defined(material.given.begin(), material.given.end()),
      read(material.read.begin(), material.read.end()),
      material_(material),
      symbols_(symbols) {
  std::vector<std::pair<Column, Column>> joins;
  for (std::size_t other = 0; other < draft.size(); ++other) {
    if (other != slot && draft[other] != nullptr) {
      take_in(draft[other]->outline, joins);
    }
  }
  for (const auto* predicates : {&material.given, &material.wanted}) {
    for (const Signature predicate : *predicates) {
      for (std::uint32_t position = 0; position < predicate.arity; ++position) {
        columns_[{predicate, position}];
      }
    }
  }
  find_kinds(joins, slot < draft.size() && draft[slot] != nullptr ? &draft[slot]->outline : nullptr);
}

void Peers::take_in(const Outline& outline, std::vector<std::pair<Column, Column>>& joins) {
  shapes_.insert(outline.shape);
  functions.insert(outline.functions.begin(), outline.functions.end());
  std::vector<std::optional<Column>> first_columns(outline.variables.size());
  for (const Outline::Use& use : outline.uses) {
    // A rule that needs its own head defines nothing by itself.
    const bool is_recursive = std::ranges::any_of(outline.uses, [&](const Outline::Use& other) {
      return other.predicate == use.predicate && other.role == Role::kPositive && other.scope == 0;
    });
    if (!is_head(use.role) || !is_recursive) {
      (is_head(use.role) ? defined : read).insert(use.predicate);
    }
    if (use.role == Role::kChosen) {
      chosen.insert(use.predicate);
    }
    if (use.role == Role::kNegative && outline.uses[0].role == Role::kDerived) {
      negations_.emplace(outline.uses[0].predicate, use.predicate);
    }
    for (std::uint32_t position = 0; position < use.cells.size(); ++position) {
      const Column column{use.predicate, position};
      ColumnFacts& facts = columns_[column];
      if (const std::uint32_t variable = use.cells[position].variable; variable != Outline::kNoVariable) {
        facts.names.insert(outline.variables[variable].name);
        first_columns[variable] = joins.emplace_back(first_columns[variable].value_or(column), column).first;
      }
    }
  }
  for (const Outline::Link& link : outline.links) {
    const std::optional<Column> left = first_columns[link.left];
    const std::optional<Column> right = first_columns[link.right];
    if (link.is_direct && !link.tells_apart && left && right) {
      joins.emplace_back(*left, *right);
    }
  }
}

void Peers::find_kinds(const std::vector<std::pair<Column, Column>>& joins, const Outline* own) {
  boost::disjoint_sets_with_storage<> kinds(columns_.size());
  for (const auto& [one, other] : joins) {
    if (one != other) {
      kinds.union_set(columns_.index_of(columns_.find(one)), columns_.index_of(columns_.find(other)));
      columns_[one].is_joined = columns_[other].is_joined = true;
    }
  }
  std::vector<const Material::Values*> by_kind(columns_.size());
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    auto& [column, facts] = *columns_.nth(index);
    const bool is_trusted =
        material_.given.contains(column.predicate) || material_.wanted.contains(column.predicate);
    facts.kind = kinds.find_set(index);
    facts.values = is_trusted || own == nullptr || !own->derives(column.predicate)
                       ? material_.values_of(column)
                       : nullptr;
    if (facts.values != nullptr && (is_trusted || by_kind[facts.kind] == nullptr)) {
      by_kind[facts.kind] = facts.values;
    }
  }
  for (auto& [column, facts] : columns_) {
    facts.values = facts.values == nullptr ? by_kind[facts.kind] : facts.values;
  }
}

std::size_t Peers::kind_of(Column column) const {
  const auto found = columns_.find(column);
  return found == columns_.end() ? columns_.size() : found->second.kind;
}

const Material::Values* Peers::values_of(Column column) const {
  const auto found = columns_.find(column);
  return found == columns_.end() ? nullptr : found->second.values;
}

}  // namespace hexane::analysis::mending
