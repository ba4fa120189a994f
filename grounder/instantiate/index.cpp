#include "grounder/instantiate/index.hpp"

#include <algorithm>
#include <utility>

namespace hexane::grounder {

Symbol follow(const Path& path, Tuple row, const SymbolTable& symbols) {
  Symbol term = row[path[0]];
  for (std::size_t depth = 1; depth < path.size(); ++depth) {
    const Tuple arguments = symbols.arguments(term);
    term = path[depth] < arguments.size() ? arguments[path[depth]] : Symbol();
  }
  return term;
}

void Index::update(const TupleSet& rows, const SymbolTable& symbols) {
  boost::container::small_vector<Symbol, 8> key(paths_.size());
  for (; indexed_ < rows.size(); ++indexed_) {
    for (std::size_t part = 0; part < paths_.size(); ++part) {
      key[part] = follow(paths_[part], rows[indexed_], symbols);
    }
    const auto [number, is_new] = keys_.insert({key.data(), key.size()});
    Bucket& bucket = is_new ? buckets_.emplace_back(Bucket{.begin = rows_.size()}) : buckets_[number];
    if (bucket.size == bucket.capacity) {
      // The last bucket can grow in place, which is the rule when rows arrive sorted. Others move to the end.
      if (bucket.begin + bucket.capacity == rows_.size()) {
        rows_.emplace_back();
        ++bucket.capacity;
      } else {
        const auto old_begin = static_cast<std::ptrdiff_t>(std::exchange(bucket.begin, rows_.size()));
        bucket.capacity *= 2;
        rows_.resize(rows_.size() + bucket.capacity);
        std::copy_n(rows_.begin() + old_begin, bucket.size, rows_.end() - bucket.capacity);
      }
    }
    rows_[bucket.begin + bucket.size++] = indexed_;
  }
  if (!sort_column_ || sort_values_.size() == rows.size()) {
    return;
  }
  while (sort_values_.size() < rows.size()) {
    sort_values_.push_back(rows[static_cast<Row>(sort_values_.size())][*sort_column_]);
  }
  for (const Bucket& bucket : buckets_) {
    std::ranges::stable_sort(std::span(rows_).subspan(bucket.begin, bucket.size), [&](Row a, Row b) {
      return std::is_lt(symbols.compare(sort_values_[a], sort_values_[b]));
    });
  }
}

std::span<const Row> Index::rows_between(Tuple key, Symbol low, Symbol high,
                                         const SymbolTable& symbols) const {
  const std::span<const Row> rows = rows_with(key);
  const auto begin = std::ranges::partition_point(
      rows, [&](Row row) { return std::is_lt(symbols.compare(sort_values_[row], low)); });
  return {begin, std::partition_point(begin, rows.end(), [&](Row row) {
            return std::is_lteq(symbols.compare(sort_values_[row], high));
          })};
}

}  // namespace hexane::grounder
