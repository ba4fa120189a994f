#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "solver/proof/derivation.hpp"
#include "solver/propagator.hpp"
#include "solver/search/watches.hpp"

namespace hexane::solver {

/// The propagators of a solver, and the nogoods that they have given and that it has yet to take in.
class Propagators {
 public:
  struct GivenNogood {
    std::vector<Literal> literals;
    /// The solver works it out if it is missing. Zero means that the nogood is never deleted.
    std::optional<std::uint32_t> glue;
    bool is_only_for_analysis = false;
    ProofStep step = ProofStep::kNone;
  };

  void add(std::unique_ptr<Propagator> propagator) { propagators_.push_back(std::move(propagator)); }

  Watches& watches() { return watches_; }

  /// Calls `action` on one after the other, until one has assigned a literal, given a nogood or added a
  /// variable.
  bool any_acts(void (Propagator::*action)(Solver&), Solver& solver, const Assignment& assignment) {
    watches_.notify(assignment);
    const std::uint32_t size = assignment.size();
    const Variable variables = assignment.variable_count();
    for (const auto& propagator : propagators_) {
      std::invoke(action, *propagator, solver);
      if (assignment.size() != size || has_nogood() || assignment.variable_count() != variables) {
        return true;
      }
    }
    return false;
  }

  Literal suggest_decision(const Assignment& assignment) {
    for (const auto& propagator : propagators_) {
      if (const Literal literal = propagator->suggest_decision(assignment); literal != kTrue) {
        return literal;
      }
    }
    return kTrue;
  }

  void inprocess(Solver& solver) {
    for (const auto& propagator : propagators_) {
      propagator->inprocess(solver);
    }
  }

  void on_learned(Literals nogood, std::uint32_t glue) {
    for (const auto& propagator : propagators_) {
      propagator->on_learned(nogood, glue);
    }
  }

  void backtrack(const Assignment& assignment) {
    watches_.backtrack(assignment);
    for (const auto& propagator : propagators_) {
      propagator->backtrack(assignment);
    }
  }

  void give(Literals nogood, std::optional<std::uint32_t> glue, ProofStep step = ProofStep::kNone) {
    nogoods_.push_back({{nogood.begin(), nogood.end()}, glue, false, step});
  }
  void give_conflict(Literals nogood) {
    nogoods_.push_front({{nogood.begin(), nogood.end()}, std::nullopt, true});
  }
  bool has_nogood() const { return !nogoods_.empty(); }
  GivenNogood take_nogood() {
    GivenNogood first = std::move(nogoods_.front());
    nogoods_.pop_front();
    return first;
  }

 private:
  std::vector<std::unique_ptr<Propagator>> propagators_;
  Watches watches_;
  std::deque<GivenNogood> nogoods_;
};

}  // namespace hexane::solver
