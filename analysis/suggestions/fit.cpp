#include "analysis/suggestions/fit.hpp"

#include <algorithm>

namespace hexane::analysis {

namespace {

std::optional<std::int64_t> difference_in(const std::vector<Symbol>& arguments) {
  if (arguments.size() != 2 || !std::ranges::all_of(arguments, &Symbol::is_small_integer)) {
    return std::nullopt;
  }
  return arguments[1].small_value() - arguments[0].small_value();
}

}  // namespace

FitJudge::FitJudge(FactTables& tables, std::vector<Hole> holes) : tables_(tables) {
  std::ranges::stable_sort(holes, std::greater<>(), &Hole::strength);
  for (Hole& hole : holes) {
    holes_[hole.atom.predicate].push_back(std::move(hole));
  }
}

Fit FitJudge::judge(const AtomPattern& fact, const FactTable::Row* replaced) {
  Fit fit;
  // Several holes often rest on the same facts, so each further one counts half as much.
  double weight = 1;
  for (const Hole& hole : holes_of(fact.predicate)) {
    const auto agree = [](Symbol wanted, Symbol value) { return wanted.is_none() || wanted == value; };
    if (std::ranges::equal(hole.atom.arguments, fact.arguments, agree)) {
      fit.score += weight * hole.strength;
      weight /= 2;
      fit.evidence = fit.evidence.empty() ? hole.evidence : fit.evidence;
    }
  }
  if (const FactTable* table = tables_.find(fact.predicate)) {
    fit.score += judge_habits(*table, fact, replaced);
  }
  return fit;
}

double FitJudge::judge_habits(const FactTable& table, const AtomPattern& fact,
                              const FactTable::Row* replaced) {
  constexpr double kSecondOfOne = -3;
  constexpr double kRepeatedKey = -1.5;
  constexpr double kCommonValue = 0.5;
  constexpr double kUsualDifference = 0.7;
  const auto size = static_cast<double>(table.rows.size());
  double score = table.rows.size() == 1 && replaced == nullptr ? kSecondOfOne : 0;
  for (std::size_t position = 0; position < fact.arguments.size(); ++position) {
    const auto found = table.columns[position].find(fact.arguments[position]);
    if (found != table.columns[position].end() &&
        (replaced == nullptr || replaced->arguments[position] != found->first)) {
      score +=
          table.is_key(position) ? kRepeatedKey : kCommonValue * static_cast<double>(found->second) / size;
    }
  }
  if (const std::optional<std::int64_t> usual = usual_difference(table)) {
    score += difference_in(fact.arguments) == usual ? kUsualDifference : 0;
  }
  return score;
}

std::optional<std::int64_t> FitJudge::usual_difference(const FactTable& table) {
  const auto [entry, is_new] = differences_.try_emplace(table.predicate);
  if (is_new && table.rows.size() > 1) {
    std::map<std::optional<std::int64_t>, std::size_t> counts;
    std::ranges::for_each(table.rows, [&](const auto& row) { ++counts[difference_in(row.arguments)]; });
    const auto usual = std::ranges::max_element(counts, {}, [](const auto& one) { return one.second; });
    entry->second = 3 * usual->second > 2 * table.rows.size() ? usual->first : std::nullopt;
  }
  return entry->second;
}

bool FitJudge::covers_a_peer(Column column) {
  const auto [entry, is_new] = covers_a_peer_.try_emplace(column);
  if (is_new) {
    const ValueCounts& ours = tables_.find(column.predicate)->columns[column.position];
    entry->second = std::ranges::any_of(tables_.peers_of(column), [&](Column peer) {
      const ValueCounts& theirs = tables_.find(peer.predicate)->columns[peer.position];
      const auto shared =
          std::ranges::count_if(theirs, [&](const auto& one) { return ours.contains(one.first); });
      return shared > 1 && 10 * shared >= 9 * std::ssize(theirs) && 2 * theirs.size() >= ours.size();
    });
  }
  return entry->second;
}

bool FitJudge::would_be_missed(const FactTable& table, const FactTable::Row& row, std::uint32_t position) {
  const ValueCounts& values = table.columns[position];
  const Symbol value = row.arguments[position];
  if (values.at(value) > 1) {
    return false;
  }
  const auto has_neighbour = [&](std::int64_t offset) {
    return values.contains(Symbol::small_integer(value.small_value() + offset));
  };
  const Column column{table.predicate, position};
  return (value.is_small_integer() && table.is_key(position) && has_neighbour(-1) && has_neighbour(1)) ||
         (tables_.values_like(column).at(value) > 1 && covers_a_peer(column));
}

}  // namespace hexane::analysis
