#pragma once

#include <optional>
#include <vector>

#include "solver/propagator.hpp"

namespace hexane::solver {

/// The reasons that propagators have promised. Most implied literals never take part in a conflict, so their
/// causes are worked out only on request.
class LazyReasons {
 public:
  /// For the literal that is assigned next.
  Reason promise(Propagator& propagator, std::uint32_t tag, const Assignment& assignment) {
    promises_.push_back({&propagator, tag, assignment.size()});
    return {Reason::Kind::kLazy, static_cast<std::uint32_t>(promises_.size() - 1)};
  }

  Literals causes(Literal implied, const Assignment& assignment) {
    Promise& promise = promises_[assignment.reason(implied).data];
    if (!promise.causes) {
      promise.causes = promise.propagator->explain(implied, promise.tag, assignment);
    }
    return *promise.causes;
  }

  void backtrack(const Assignment& assignment) {
    while (!promises_.empty() && promises_.back().position >= assignment.size()) {
      promises_.pop_back();
    }
  }

 private:
  struct Promise {
    Propagator* propagator = nullptr;
    std::uint32_t tag = 0;
    std::uint32_t position = 0;
    std::optional<std::vector<Literal>> causes;
  };

  std::vector<Promise> promises_;
};

}  // namespace hexane::solver
