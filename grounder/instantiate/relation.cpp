#include "grounder/instantiate/relation.hpp"

#include <algorithm>
#include <utility>

namespace hexane::grounder {

namespace {

constexpr Row kSampleSize = 512;

/// Chao's estimator: many values that the sample has once, and few that it has twice, hint at unseen ones.
double estimate_distinct(std::vector<Symbol> sample, Row population) {
  std::ranges::sort(sample);
  double seen = 0;
  double once = 0;
  double twice = 0;
  for (auto run = sample.begin(); run != sample.end();) {
    const auto end = std::upper_bound(run, sample.end(), *run);
    seen += 1;
    once += end - run == 1 ? 1 : 0;
    twice += end - run == 2 ? 1 : 0;
    run = end;
  }
  const double unseen = sample.size() == population ? 0 : once * (once - 1) / (2 * twice + 2);
  return std::clamp(seen + unseen, 1.0, std::max<double>(population, 1));
}

}  // namespace

void Relation::set_literal(Row row, Literal literal) {
  assert(row < size() && literal != kFalse && "a row is an atom that may be true");
  if (row >= literals_.size()) {
    if (literal == kTrue) {
      return;
    }
    literals_.resize(row, kTrue);
    literals_.push_back(kTrue);
  }
  open_rows_ -= literals_[row] != kTrue ? 1U : 0U;
  open_rows_ += literal != kTrue ? 1U : 0U;
  literals_[row] = literal;
}

void Relation::set_alias(Row row, bool is_alias) {
  if (row >= is_alias_.size()) {
    is_alias_.resize(std::size_t{2} * row + 1);
  }
  is_alias_[row] = is_alias;
}

void Relation::mark_complete() {
  is_complete_ = true;
  promises_.reset();
}

Literal& Relation::promised_atom(Tuple tuple) {
  if (!promises_) {
    promises_ = std::make_unique<Promises>(Promises{TupleSet(arity()), {}});
  }
  const auto [row, is_new] = promises_->tuples.insert(tuple);
  return is_new ? promises_->atoms.emplace_back(kFalse) : promises_->atoms[row];
}

Literal Relation::find_promised_atom(Tuple tuple) const {
  const Row row = promises_ ? promises_->tuples.find(tuple) : kNoRow;
  return row == kNoRow ? kFalse : promises_->atoms[row];
}

Index& Relation::index(const std::vector<Path>& paths, const SymbolTable& symbols,
                       std::optional<std::uint32_t> sort_column) {
  const auto known = std::ranges::find_if(indexes_, [&](const auto& other) {
    return other->paths() == paths && other->sort_column() == sort_column;
  });
  Index& found =
      known != indexes_.end() ? **known : *indexes_.emplace_back(std::make_unique<Index>(paths, sort_column));
  update(found, symbols);
  return found;
}

std::span<const Row> Relation::rows_starting_with(Tuple prefix, const SymbolTable& symbols) {
  std::vector<Path> columns;
  columns.reserve(prefix.size());
  for (std::uint32_t column = 0; column < prefix.size(); ++column) {
    columns.push_back({column});
  }
  return index(columns, symbols).rows_with(prefix);
}

double Relation::distinct_at(const Path& path, const SymbolTable& symbols) {
  const auto known = std::ranges::find(estimates_, path, &Estimate::path);
  Estimate& estimate = known != estimates_.end() ? *known : estimates_.emplace_back(Estimate{path});
  if (size() > estimate.size + estimate.size / 2) {
    std::vector<Symbol> sample;
    for (Row drawn = 0; drawn < std::min(size(), kSampleSize); ++drawn) {
      // Even steps would fall into the rhythm of nested loops.
      const auto row = static_cast<Row>(size() <= kSampleSize ? drawn : drawn * 2654435761ULL % size());
      sample.push_back(follow(path, rows_[row], symbols));
    }
    estimate.size = size();
    estimate.distinct = estimate_distinct(std::move(sample), size());
  }
  return estimate.distinct;
}

Extension Relation::release(Signature signature) {
  indexes_.clear();
  const Row count = size();
  return {.signature = signature, .size = count, .cells = rows_.release(), .literals = std::move(literals_)};
}

}  // namespace hexane::grounder
