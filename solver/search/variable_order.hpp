#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include "solver/core/assignment.hpp"
#include "solver/techniques.hpp"

namespace hexane::solver {

/// Variables by activity: those in recent conflicts are decided first (VSIDS).
///
/// The order among variables that are not raised never changes. So only those raised of late are in a heap.
/// The others *rest* in a sorted array, where it takes one bit to say whether each is a candidate.
class VariableOrder {
 public:
  explicit VariableOrder(const Techniques& techniques = {}) : techniques_(techniques) {}

  void add_variable(double activity);

  /// A negative amount leaves the variable's place in the heap as it is.
  void raise(Variable variable, double amount) {
    activities_[variable] += amount;
    if (places_[variable] >= kResting) {
      wake(variable);
    } else if (places_[variable] != kAbsent) {
      sift_up(places_[variable], {activities_[variable], variable});
    }
  }
  /// Raises the activity of the literals' variables, and lets all earlier raises fade by `decay`.
  void bump(Literals literals, double decay);

  /// Makes a variable that has lost its value a candidate again.
  void restore(Variable variable) {
    if (const std::uint32_t place = places_[variable]; place >= kResting) {
      const std::uint32_t rank = place - kResting;
      candidates_[rank / kWordBits] |= std::uint64_t{1} << (rank % kWordBits);
      first_word_ = std::min(first_word_, rank / kWordBits);
    } else if (place == kAbsent) {
      push(variable);
    }
  }

  /// The most active unassigned variable. Requires an incomplete assignment.
  Variable most_active(const Assignment& assignment);
  /// The same, but it may forget those that are excluded, until they are restored.
  template <typename IsExcluded>
  std::optional<Variable> most_active_without(const Assignment& assignment, const IsExcluded& is_excluded) {
    const auto is_out = [&](Variable variable) {
      return assignment.is_assigned(Literal::positive(variable)) || is_excluded(variable);
    };
    if (pops_ > techniques_.threshold(kFewestPops + places_.size(), 0)) {
      put_all_to_rest();
    }
    while (!heap_.empty() && is_out(heap_.front().variable)) {
      pop();
    }
    for (; first_word_ < candidates_.size(); ++first_word_) {
      for (std::uint64_t& word = candidates_[first_word_]; word != 0; word &= word - 1) {
        const Variable variable =
            resting_[first_word_ * kWordBits + static_cast<std::uint32_t>(std::countr_zero(word))];
        if (!heap_.empty() && heap_.front().activity >= activities_[variable]) {
          return heap_.front().variable;
        }
        if (!is_out(variable)) {
          return variable;
        }
      }
    }
    return heap_.empty() ? std::nullopt : std::optional(heap_.front().variable);
  }

  /// What the next bump adds.
  double increment() const { return increment_; }
  double activity(Variable variable) const { return activities_[variable]; }

 private:
  static constexpr std::uint32_t kResting = 1U << 31U;
  static constexpr std::uint32_t kAbsent = kResting - 1;
  static constexpr std::uint32_t kWordBits = 64;
  // Sorting waits until the heap has cost more than it will.
  static constexpr std::size_t kFewestPops = 10'000;

  /// Has its own copy of the activity, so that sifting reads only the heap.
  struct Entry {
    double activity = 0;
    Variable variable = 0;
  };

  void push(Variable variable) {
    heap_.emplace_back();
    sift_up(static_cast<std::uint32_t>(heap_.size() - 1), {activities_[variable], variable});
  }
  void sift_up(std::uint32_t position, Entry entry);
  void pop();
  void place(std::uint32_t position, Entry entry) {
    heap_[position] = entry;
    places_[entry.variable] = position;
  }
  void wake(Variable variable);
  void put_all_to_rest();
  void rescale();

  Techniques techniques_;
  std::vector<Entry> heap_;
  std::size_t pops_ = 0;  // since all were put to rest
  /// By rank, the most active first. Some may have woken since.
  std::vector<Variable> resting_;
  std::vector<std::uint64_t> candidates_;  // a bit for each rank
  std::uint32_t first_word_ = 0;           // those before it are zero
  /// By variable: its position in the heap, or `kAbsent`, or `kResting` plus its rank.
  std::vector<std::uint32_t> places_;
  std::vector<double> activities_;  // by variable
  double increment_ = 1;
};

}  // namespace hexane::solver
