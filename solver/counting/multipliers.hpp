#pragma once

#include <cstdint>
#include <vector>

#include "solver/counting/inequality.hpp"
#include "solver/counting/work.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::solver {

/// Inequalities in flat arrays.
struct Rows {
  void add(const Inequality& row) {
    terms.push_back(row.terms);
    capacities.push_back(row.capacity);
  }
  std::uint32_t size() const { return terms.size(); }

  JaggedArray<WeightedLiteral> terms;
  std::vector<Weight> capacities;
};

/// Proposes multipliers with which rows add up to a contradiction. This is the only place of counting that
/// has floating point.
///
/// It lets each open variable take any value from 0 to 1, and minimises the sum of the squared violations,
/// one variable at a time. If the minimum is not 0, the violations there are such multipliers (*Farkas'
/// lemma*). Unlike a simplex solver, it can stop after any pass over the terms, and needs no memory beyond
/// them.
class MultiplierSearch {
 public:
  MultiplierSearch(const Rows& rows, const Assignment& assignment, Work& work);

  /// Makes some more passes, each time more than before. Returns false if all rows are satisfied, or the work
  /// is used up.
  bool improve();
  /// Whether the last passes have gained little, so that the multipliers are worth a try.
  bool has_settled() const { return has_settled_; }
  /// A penalty that has stopped falling, well above 0, is the sign of a shortage.
  bool is_promising() const;
  void raise_capacity(std::uint32_t row, Weight amount);

  /// Each of these may be what a multiplier of 1 stands for. Those that give the smallest multipliers come
  /// first. There are none before it has settled.
  std::vector<double> likely_units() const;
  /// A unit so small that rounding loses nothing.
  double fine_unit() const;
  /// Whether each multiplier is nearly a whole number of units.
  bool is_round(double unit) const;
  /// By row.
  std::vector<Weight> multipliers(double unit) const;

 private:
  struct Entry {
    std::uint32_t row = 0;
    float weight = 0;
  };

  void pass();
  void leap();
  double multiplier(std::size_t row) const {
    return violations_[row] > 0 ? violations_[row] * scales_[row] : 0;
  }

  Work& work_;
  JaggedArray<Entry> columns_;
  std::vector<double> values_;  // by column
  std::vector<double> earlier_values_;
  /// By row. Each is scaled to the length 1, or else a long one would let only one variable move at a time.
  std::vector<double> scales_;
  std::vector<double> violations_;
  double penalty_ = 0;
  /// A smaller penalty is too little for a violation by 1.
  double negligible_ = 0;
  std::uint32_t passes_ = 0;
  bool has_settled_ = false;
};

}  // namespace hexane::solver
