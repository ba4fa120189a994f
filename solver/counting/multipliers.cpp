#include "solver/counting/multipliers.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <ranges>

namespace hexane::solver {

namespace {

constexpr double kFineMultiplier = 1 << 24;
constexpr std::uint32_t kPassesPerLeap = 12;

double penalty_of(const std::vector<double>& violations) {
  return std::accumulate(violations.begin(), violations.end(), 0.0,
                         [](double sum, double one) { return sum + (one > 0 ? one * one : 0); });
}

}  // namespace

MultiplierSearch::MultiplierSearch(const Rows& rows, const Assignment& assignment, Work& work) : work_(work) {
  constexpr double kMargin = 1e-3;
  std::vector<std::pair<std::uint32_t, Entry>> entries;
  double least_scale = 1;
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    const std::size_t first = entries.size();
    Weight room = rows.capacities[row];
    double sum = 0;
    double squares = 0;
    for (const auto& [literal, weight] : rows.terms[row]) {
      room -= assignment.is_true(literal) ? weight : 0;
      if (const auto real = static_cast<double>(weight); !assignment.is_assigned(literal)) {
        entries.emplace_back(literal.variable(),
                             Entry{row, static_cast<float>(literal.is_positive() ? real : -real)});
        sum += real;
        squares += real * real;
      }
    }
    const double scale = squares == 0 ? 1 : 1 / std::sqrt(squares);
    for (auto& [variable, entry] : std::span(entries).subspan(first)) {
      entry.weight = static_cast<float>(entry.weight * scale);
    }
    scales_.push_back(scale);
    violations_.push_back((sum / 2 - static_cast<double>(room)) * scale);
    least_scale = std::min(least_scale, scale);
  }
  columns_ = {assignment.variable_count(), entries};
  values_.assign(assignment.variable_count(), 0.5);
  negligible_ = kMargin * least_scale * least_scale / (rows.size() + 1);
  penalty_ = std::numeric_limits<double>::infinity();
  work_.spend(6 * entries.size() + values_.size());
}

// The step is Newton's for the violated rows. It is shortened by those that it would violate.
void MultiplierSearch::pass() {
  constexpr double kOvershoot = 1.7;
  std::uint64_t visits = values_.size();
  for (std::uint32_t column = 0; column < values_.size(); ++column) {
    const std::span<const Entry> entries = columns_[column];
    double slope = 0;
    double curvature = 0;
    for (const auto [row, weight] : entries) {
      slope += weight * std::max(violations_[row], 0.0);
      curvature += violations_[row] > 0 ? weight * weight : 0;
    }
    visits += entries.size();
    double& value = values_[column];
    if (curvature == 0 || (slope > 0 ? value == 0 : slope == 0 || value == 1)) {
      continue;
    }
    const auto step_for = [&](double bend) {
      return std::clamp(value - kOvershoot * slope / bend, 0.0, 1.0) - value;
    };
    const double longest = step_for(curvature);
    for (const auto [row, weight] : entries) {
      curvature += violations_[row] <= 0 && violations_[row] + weight * longest > 0 ? weight * weight : 0;
    }
    const double step = step_for(curvature);
    for (const auto [row, weight] : entries) {
      violations_[row] += weight * step;
    }
    value += step;
    visits += 2 * entries.size() + 4;
  }
  work_.spend(visits);
}

// Single variables only creep along a flat valley, so it goes on in their direction for as long as that
// gains.
void MultiplierSearch::leap() {
  constexpr int kMostLeaps = 12;
  std::vector<double> direction(values_.size());
  std::ranges::transform(values_, earlier_values_, direction.begin(), std::minus<>());
  double penalty = penalty_of(violations_);
  for (int leaps = 0; leaps < kMostLeaps; ++leaps) {
    std::vector<double> values = values_;
    std::vector<double> violations = violations_;
    for (std::uint32_t column = 0; column < values.size(); ++column) {
      values[column] = std::clamp(values[column] + direction[column], 0.0, 1.0);
      direction[column] *= 2;
      if (const double step = values[column] - values_[column]; step != 0) {
        std::ranges::for_each(columns_[column], [&](Entry one) { violations[one.row] += one.weight * step; });
        work_.spend(columns_[column].size());
      }
    }
    work_.spend(values.size() + violations.size());
    const double before = std::exchange(penalty, penalty_of(violations));
    if (penalty >= before) {
      return;
    }
    values_ = std::move(values);
    violations_ = std::move(violations);
  }
}

bool MultiplierSearch::improve() {
  constexpr double kLittleGain = 0.8;
  if (!work_.is_left()) {
    return false;
  }
  for (const std::uint32_t end = passes_ + passes_ / 3 + 2; passes_ < end && work_.is_left(); ++passes_) {
    if (passes_ % kPassesPerLeap == kPassesPerLeap / 2) {
      earlier_values_ = values_;
    } else if (passes_ % kPassesPerLeap == 0 && !earlier_values_.empty()) {
      leap();
    }
    pass();
  }
  const double penalty = penalty_of(violations_);
  has_settled_ = penalty > kLittleGain * std::exchange(penalty_, penalty);
  work_.spend(violations_.size());
  return penalty > negligible_;
}

bool MultiplierSearch::is_promising() const {
  constexpr double kClearPenalty = 100;
  return has_settled_ && penalty_ > kClearPenalty * negligible_;
}

void MultiplierSearch::raise_capacity(std::uint32_t row, Weight amount) {
  violations_[row] -= static_cast<double>(amount) * scales_[row];
  penalty_ = std::numeric_limits<double>::infinity();
  passes_ /= 2;
  earlier_values_.clear();
}

// Where all count alike, that is the largest multiplier. With weights, it is the least that matters.
std::vector<double> MultiplierSearch::likely_units() const {
  if (!has_settled_) {
    return {};
  }
  const double worst = std::ranges::max(violations_);
  std::vector<double> units{fine_unit() * kFineMultiplier};
  for (const double share : {0.2, 0.01}) {
    double least = units.front();
    for (std::size_t row = 0; row < violations_.size(); ++row) {
      least = violations_[row] > share * worst ? std::min(least, multiplier(row)) : least;
    }
    if (least < 0.8 * units.back()) {
      units.push_back(least);
    }
  }
  const std::size_t wholes = units.size();
  for (const double parts : {2, 3, 12}) {
    for (std::size_t whole = 0; whole < wholes; ++whole) {
      units.push_back(units[whole] / parts);
    }
  }
  return units;
}

double MultiplierSearch::fine_unit() const {
  double largest = 0;
  for (std::size_t row = 0; row < violations_.size(); ++row) {
    largest = std::max(largest, multiplier(row));
  }
  work_.spend(violations_.size());
  return largest / kFineMultiplier;
}

bool MultiplierSearch::is_round(double unit) const {
  constexpr double kNearly = 0.25;
  return std::ranges::all_of(std::views::iota(std::size_t{0}, violations_.size()), [&](std::size_t row) {
    return std::abs(std::remainder(multiplier(row) / unit, 1.0)) < kNearly;
  });
}

std::vector<Weight> MultiplierSearch::multipliers(double unit) const {
  constexpr auto kLargest = static_cast<double>(ExactSum::kLargestMultiplier);
  std::vector<Weight> rounded(violations_.size());
  for (std::size_t row = 0; row < rounded.size(); ++row) {
    rounded[row] = violations_[row] > 0 ? std::llround(std::min(kLargest, multiplier(row) / unit)) : 0;
  }
  work_.spend(2 * rounded.size());
  return rounded;
}

}  // namespace hexane::solver
