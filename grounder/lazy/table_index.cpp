#include "grounder/lazy/table_index.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace hexane::grounder::lazy {

TableIndex::Axis TableIndex::axis_of(const std::vector<Symbol>& values) {
  if (values.empty()) {
    return {};
  }
  // As signed words, the small negative integers lie beside the positive ones.
  const auto [lowest, highest] =
      std::ranges::minmax(values, {}, [](Symbol value) { return static_cast<std::int64_t>(value.word()); });
  Axis axis{.first = lowest.word()};
  std::uint64_t bits = 0;
  std::ranges::for_each(values, [&](Symbol value) { bits |= value.word() - axis.first; });
  axis.shift = bits == 0 ? 0 : std::countr_zero(bits);
  const std::uint64_t steps = (highest.word() - axis.first) >> static_cast<unsigned>(axis.shift);
  axis.length = std::min<std::uint64_t>(steps, std::numeric_limits<Row>::max()) + 1;
  return axis;
}

TableIndex::TableIndex(const Table& table, Columns columns)
    : columns_(std::move(columns)), key_(columns_.size()) {
  constexpr double kPlacesPerRow = 8;
  constexpr double kMostPlaces = 1e9;
  double places = 1;
  for (const std::uint32_t column : columns_) {
    places *= static_cast<double>(axes_.emplace_back(axis_of(table.values[column])).length);
  }
  if (places > std::min(kPlacesPerRow * (table.rows.size() + 1), kMostPlaces)) {
    hashed_keys_.emplace(columns_.size());
  }
  std::vector<std::pair<std::uint32_t, Row>> entries;
  for (Row row = 0; row < table.rows.size(); ++row) {
    std::ranges::transform(columns_, key_.begin(),
                           [&](std::uint32_t column) { return table.rows[row][column]; });
    entries.emplace_back(
        hashed_keys_ ? hashed_keys_->insert(key_).first : find([&](std::size_t part) { return key_[part]; }),
        row);
  }
  const auto key_count = hashed_keys_ ? hashed_keys_->size() : static_cast<Row>(places);
  if (columns_.size() == table.rows.arity()) {
    only_rows_.assign(key_count, kNoRow);
    std::ranges::for_each(entries, [&](const auto& entry) { only_rows_[entry.first] = entry.second; });
    return;
  }
  true_rows_ = rows_ = {key_count, entries};
  true_counts_.resize(key_count);
  std::ranges::for_each(entries, [&](const auto& entry) { keys_.push_back(entry.first); });
}

}  // namespace hexane::grounder::lazy
