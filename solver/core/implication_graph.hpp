#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "solver/core/assignment.hpp"
#include "solver/core/lazy_reasons.hpp"
#include "solver/core/nogood_store.hpp"
#include "solver/core/weight_constraints.hpp"

namespace hexane::solver {

/// An assignment under unit propagation. Its literals are the nodes; an edge runs from each cause of a
/// literal to the literal.
class ImplicationGraph {
 public:
  Variable add_variable() {
    nogoods_.add_variable();
    weights_.add_variable();
    return assignment_.add_variable();
  }

  const Assignment& assignment() const { return assignment_; }
  Assignment& assignment() { return assignment_; }
  NogoodStore& nogoods() { return nogoods_; }
  const NogoodStore& nogoods() const { return nogoods_; }
  WeightConstraints& weights() { return weights_; }
  const WeightConstraints& weights() const { return weights_; }
  LazyReasons& lazy_reasons() { return lazy_reasons_; }

  /// Assigns all that the nogoods and weight constraints imply.
  /// Returns false with a violated nogood in `conflict`; the caller must backtrack then.
  bool propagate(std::vector<Literal>& conflict);

  /// Undoes the levels above `level`, which must be below the current one.
  void backtrack(Level level) {
    assignment_.backtrack(level);
    weights_.backtrack(assignment_);
    lazy_reasons_.backtrack(assignment_);
    propagated_ = std::min(propagated_, assignment_.size());
  }

  /// Calls `visit` with the causes of the true `literal` while it returns true, and says whether it did.
  template <typename Visit>
  bool all_causes(Literal literal, Visit&& visit) {
    assert(assignment_.is_true(literal));
    const Reason reason = assignment_.reason(literal);
    switch (reason.kind) {
      case Reason::Kind::kBinary:
        return visit(Literal::from_index(reason.data));
      case Reason::Kind::kNogood:
        assert(nogoods_.at(reason.data).literals()[0] == ~literal && "a reason starts with what it implies");
        return all_of(nogoods_.at(reason.data).literals().subspan(1), visit);
      case Reason::Kind::kWeight:
        return weights_.all_causes(reason.data, assignment_, visit);
      case Reason::Kind::kRecorded:
      case Reason::Kind::kLazy:
        return all_of(causes_from_propagator(literal), visit);
      case Reason::Kind::kNone:
        break;
    }
    return true;
  }

  /// How many literals were propagated so far: a measure of effort that repeats from run to run.
  std::uint64_t propagations() const { return propagations_; }

 private:
  Literals causes_from_propagator(Literal literal);

  template <typename Visit>
  static bool all_of(Literals literals, Visit& visit) {
    for (const Literal literal : literals) {
      if (!visit(literal)) {
        return false;
      }
    }
    return true;
  }

  Assignment assignment_;
  NogoodStore nogoods_;
  WeightConstraints weights_;
  LazyReasons lazy_reasons_;
  std::uint32_t propagated_ = 0;  // the trail before this position has been propagated
  std::uint64_t propagations_ = 0;
};

}  // namespace hexane::solver
