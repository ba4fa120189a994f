#pragma once

#include <cstdint>
#include <map>
#include <utility>

#include "grounder/syntax/source_files.hpp"
#include "solver/support/stopwatch.hpp"

namespace hexane::grounder {

/// What each source statement has cost, over all groundings of a run.
class Profile {
 public:
  struct Entry {
    /// Of the statement, and of the elements of its aggregates and conditions.
    std::uint64_t instances = 0;
    double seconds = 0;
    /// If it is a constraint that was kept back: about how many instances it has.
    double kept_back = 0;
  };

  /// The time from now on belongs to this statement, if it is known.
  void switch_to(Location statement) {
    const double now = clock_.seconds();
    current_->seconds += now - std::exchange(last_switch_, now);
    current_ = statement.is_known() ? &entries_[statement] : &elsewhere_;
  }
  void count_instance() { ++current_->instances; }
  void keep_back(double instances) { current_->kept_back += instances; }

  const std::map<Location, Entry>& entries() const { return entries_; }

 private:
  std::map<Location, Entry> entries_;
  Entry elsewhere_;
  Entry* current_ = &elsewhere_;
  solver::Stopwatch clock_;
  double last_switch_ = 0;
};

}  // namespace hexane::grounder
