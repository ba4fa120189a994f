#pragma once

#include <cstdint>

#include "grounder/instantiate/plan.hpp"

namespace hexane::grounder {

/// Estimates the size of a constraint from the start of its join, so that a small one is joined only once.
///
/// The *size* is the number of ground rules. Matches that come to nothing take time too, and count a little.
class SizeWatch {
 public:
  explicit SizeWatch(Database& database)
      : database_(database),
        first_rule_(database.writer().rule_count()),
        first_atom_(database.program().atom_count) {}

  /// After so many matches, the join asks `is_too_large`.
  std::uint64_t interval() const { return interval_; }
  /// The generators of `plan` before `position` are at the current match.
  bool is_too_large(const Plan& plan, std::size_t position);
  /// Of the whole join.
  double estimate() const { return estimate_; }

 private:
  Database& database_;
  const solver::Techniques& techniques_ = database_.context().techniques;
  std::uint64_t interval_ = techniques_.threshold<std::uint64_t>(50'000, 1);
  std::uint64_t first_rule_;
  solver::Variable first_atom_;
  std::uint64_t matches_ = 0;
  double estimate_ = 0;
};

}  // namespace hexane::grounder
