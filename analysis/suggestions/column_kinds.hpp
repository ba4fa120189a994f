#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "analysis/explanation_steps/instances/schema.hpp"

namespace hexane::analysis {

/// One argument of a predicate.
struct Column {
  grounder::Signature predicate;
  std::uint32_t position = 0;

  friend auto operator<=>(const Column&, const Column&) = default;
};

/// ASP has no types, but the rules show which columns hold the same kind of thing: they join them by a
/// variable.
class ColumnKinds {
 public:
  explicit ColumnKinds(const steps::Schemas& schemas);

  /// Columns of one kind have the same number.
  std::size_t kind_of(Column column);
  /// Whether its kind is used as a bound, a weight or the end of an interval.
  bool is_quantity(Column column) { return quantities_.contains(kind_of(column)); }
  /// The predicates in bodies and conditions.
  const std::set<grounder::Signature>& read() const { return read_; }

 private:
  class RuleReader;

  std::size_t new_kind();
  std::size_t root(std::size_t kind);
  void unite(std::size_t a, std::size_t b) { parents_[root(a)] = root(b); }

  std::vector<std::size_t> parents_;
  std::map<Column, std::size_t> kinds_;
  std::set<std::size_t> quantities_;
  std::set<grounder::Signature> read_;
};

}  // namespace hexane::analysis
