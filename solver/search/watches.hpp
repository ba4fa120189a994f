#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "solver/propagator.hpp"

namespace hexane::solver {

/// Tells propagators when the literals that they watch become true, and when that is undone.
class Watches {
 public:
  /// Requires the universal level.
  void add(Literal literal, Propagator& propagator, std::uint32_t tag, const Assignment& assignment) {
    if (assignment.is_true(literal) && assignment.position(literal) < seen_) {
      propagator.on_true(tag);
      return;
    }
    first_.resize(std::max<std::size_t>(first_.size(), literal.index() + 1), kNone);
    const auto number = static_cast<std::uint32_t>(watches_.size());
    watches_.push_back({&propagator, tag, std::exchange(first_[literal.index()], number)});
  }

  /// About the literals that were assigned since the last call.
  void notify(const Assignment& assignment) {
    for (; !watches_.empty() && seen_ < assignment.size(); ++seen_) {
      const std::uint32_t literal = assignment.trail()[seen_].index();
      for (std::uint32_t next = literal < first_.size() ? first_[literal] : kNone; next != kNone;
           next = watches_[next].next) {
        watches_[next].propagator->on_true(watches_[next].tag);
        told_.push_back({next, seen_});
      }
    }
  }

  void backtrack(const Assignment& assignment) {
    seen_ = std::min(seen_, assignment.size());
    for (; !told_.empty() && told_.back().position >= seen_; told_.pop_back()) {
      const Watch& watch = watches_[told_.back().watch];
      watch.propagator->on_undone(watch.tag);
    }
  }

 private:
  static constexpr std::uint32_t kNone = ~0U;

  /// An entry in the list of one literal.
  struct Watch {
    Propagator* propagator = nullptr;
    std::uint32_t tag = 0;
    std::uint32_t next = kNone;
  };
  struct Told {
    std::uint32_t watch = 0;
    std::uint32_t position = 0;
  };

  std::vector<std::uint32_t> first_;  // by literal
  std::vector<Watch> watches_;
  std::vector<Told> told_;
  std::uint32_t seen_ = 0;  // the trail before this position has been read
};

}  // namespace hexane::solver
