#include "analysis/suggestions/oddities.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace hexane::analysis {

namespace {

class OddityFinder {
 public:
  OddityFinder(const FactTable& table, std::uint32_t position, FactTables& tables,
               const grounder::SymbolTable& symbols, Oddities& oddities)
      : table_(table),
        column_{table.predicate, position},
        own_(table.columns[position]),
        alike_(tables.values_like(column_)),
        symbols_(symbols),
        oddities_(oddities) {}

  void find_strangers() {
    // The more facts keep to the known values, the odder is one that does not.
    double facts = 0;
    std::ranges::for_each(alike_, [&](const auto& one) { facts += static_cast<double>(one.second); });
    const double strength = 1.5 + std::min(std::log10(facts), 2.5);
    const auto is_lone = [&](std::size_t row) { return alike_.at(value(row)) == 1; };
    const std::vector<std::size_t> lone = rows_where(is_lone);
    // A table of one fact shows no pattern of its own, so there the peers must.
    const auto shared = static_cast<std::size_t>(
        std::ranges::count_if(alike_, [](const auto& one) { return one.second > 1; }));
    const bool is_rare = size() > 1 ? 4 * lone.size() <= size() : shared >= 3 && 2 * shared >= alike_.size();
    for (const std::size_t row : is_rare ? lone : std::vector<std::size_t>()) {
      note(row, strength / std::sqrt(static_cast<double>(lone.size())),
           fmt::format("no other fact has {} in such a place", symbols_.to_string(value(row))));
    }
  }

  void find_outliers() {
    constexpr double kStrengthIfFar = 3;
    constexpr double kStrengthIfApart = 1.5;
    const std::vector<std::int64_t> all = integers_in(alike_);
    if (all.size() < 4) {
      return;
    }
    for (const bool is_top : {false, true}) {
      const std::int64_t extreme = is_top ? all.back() : all.front();
      const std::int64_t low = all[is_top ? 0 : 1];
      const std::int64_t high = all[all.size() - (is_top ? 2 : 1)];
      const std::int64_t distance = is_top ? extreme - high : low - extreme;
      const bool is_dense = high - low + 1 <= std::ssize(all);
      const Symbol symbol = Symbol::small_integer(extreme);
      if (alike_.at(symbol) > 1 || distance < 2 || (distance <= high - low && !is_dense)) {
        continue;
      }
      for (const std::size_t row : rows_where([&](std::size_t one) { return value(one) == symbol; })) {
        note(row, distance > high - low ? kStrengthIfFar : kStrengthIfApart,
             fmt::format("the other values lie in {}..{}", low, high),
             Symbol::small_integer(is_top ? high : low));
      }
    }
  }

  void find_dissenters() {
    constexpr double kStrength = 2;
    const auto usual = std::ranges::max_element(own_, {}, &ValueCounts::value_type::second);
    if (size() >= 3 && usual->second + 1 == size()) {
      note(rows_where([&](std::size_t row) { return value(row) != usual->first; })[0], kStrength,
           fmt::format("the other facts have {} there", symbols_.to_string(usual->first)), usual->first);
    }
  }

  void find_repeated_key() {
    constexpr double kStrength = 2;
    constexpr std::size_t kFewestRows = 6;
    const bool has_one_repeat = size() >= kFewestRows && own_.size() + 1 == size();
    for (const std::size_t row :
         rows_where([&](std::size_t one) { return has_one_repeat && own_.at(value(one)) == 2; })) {
      note(row, kStrength,
           fmt::format("{} is the only value that is there twice", symbols_.to_string(value(row))));
    }
  }

  /// People write facts in order: a column stays the same for a while, or counts up.
  void find_breaks_in_order() {
    constexpr double kStrength = 2;
    for (const std::int64_t offset : {0, 1}) {
      const auto successor = [&](Symbol one) {
        if (offset == 0 || !one.is_small_integer()) {
          return offset == 0 ? one : Symbol();
        }
        return Symbol::small_integer(one.small_value() + offset);
      };
      const std::size_t in_order = rows_where([&](std::size_t row) {
                                     return row > 0 && value(row) == successor(value(row - 1));
                                   }).size();
      const std::vector<std::size_t> breaks = rows_where([&](std::size_t row) {
        return row > 0 && row + 1 < size() && value(row) != successor(value(row - 1)) &&
               value(row + 1) == successor(successor(value(row - 1)));
      });
      for (const std::size_t row : 2 * in_order >= size() ? breaks : std::vector<std::size_t>()) {
        note(row, kStrength / std::sqrt(static_cast<double>(breaks.size())),
             fmt::format("it stands between {} and {}", symbols_.to_string(table_.rows[row - 1].fact.atom),
                         symbols_.to_string(table_.rows[row + 1].fact.atom)),
             successor(value(row - 1)));
      }
    }
  }

 private:
  std::size_t size() const { return table_.rows.size(); }
  Symbol value(std::size_t row) const { return table_.rows[row].arguments[column_.position]; }

  template <typename Test>
  std::vector<std::size_t> rows_where(const Test& test) const {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < size(); ++row) {
      if (test(row)) {
        rows.push_back(row);
      }
    }
    return rows;
  }

  void note(std::size_t row, double strength, std::string evidence, Symbol expected = {}) {
    Oddity& oddity = oddities_[{row, column_.position}];
    oddity.strength += strength;
    if (strength > oddity.strongest) {
      oddity.strongest = strength;
      oddity.evidence = std::move(evidence);
    }
    if (!expected.is_none()) {
      oddity.expected.push_back(expected);
    }
  }

  const FactTable& table_;
  Column column_;
  const ValueCounts& own_;
  const ValueCounts& alike_;
  const grounder::SymbolTable& symbols_;
  Oddities& oddities_;
};

}  // namespace

Oddities find_oddities(const FactTable& table, FactTables& tables, const grounder::SymbolTable& symbols) {
  Oddities oddities;
  for (std::uint32_t position = 0; position < table.predicate.arity; ++position) {
    OddityFinder finder(table, position, tables, symbols, oddities);
    finder.find_strangers();
    finder.find_outliers();
    finder.find_dissenters();
    finder.find_repeated_key();
    finder.find_breaks_in_order();
  }
  return oddities;
}

}  // namespace hexane::analysis
