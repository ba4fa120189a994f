#pragma once

#include <optional>
#include <vector>

#include "analysis/costs/optimiser.hpp"
#include "analysis/costs/payment.hpp"
#include "analysis/input/environment.hpp"

namespace hexane::analysis {

class Phrasebook;

/// What it costs to insist on some literals.
struct CostComparison {
  /// Of the best answer set that has them. It has only the payments that the nearest optimal one lacks, and
  /// counts as proved only if the optimum is too.
  Bill bill;
  /// At the same priorities. It is empty if the search was interrupted before it found any.
  std::vector<std::int64_t> optimum;
  /// The payments that only the nearest optimal answer set has.
  std::vector<Payment> saved;
  /// From that one, in what is shown.
  Difference change;
  std::vector<grounder::Symbol> shown;
};

/// `demand` are the constraints that insist. There is no value if no answer set with them was found.
std::optional<CostComparison> compare_costs(const grounder::ast::Program& program,
                                            const std::vector<grounder::ast::Statement>& demand,
                                            const Optimiser& optimise, Phrasebook& phrasebook,
                                            Environment& environment);

}  // namespace hexane::analysis
