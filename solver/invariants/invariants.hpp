#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "solver/core/literal.hpp"
#include "solver/proof/derivation.hpp"

namespace hexane::solver {

class ParallelProbes;
class Proof;
class Solver;

/// The guess that at most one of some literals is true, such as the places of a robot at one time.
struct Conjecture {
  /// The same for the same guess about another time.
  std::uint32_t series = 0;
  std::vector<Literal> literals;
  ProofStep in_proof = ProofStep::kNone;
};

/// Gives the conjectures that it has not given before, with earlier times first.
using ConjectureSource = std::function<std::vector<Conjecture>()>;

/// Proves conjectures by induction over time, and adds them to a solver.
///
/// A planning program seldom says that a robot is in one place at a time: it follows from the start and the
/// actions. A search would have to find that out for each time and each pair of places.
class Invariants {
 public:
  void take_conjectures_from(ConjectureSource source) { source_ = std::move(source); }

  /// Goes on with the proofs, for as long as the search's `propagations` justify. Returns how many
  /// constraints the solver has gained.
  std::size_t prove(Solver& solver, std::uint64_t propagations);

 private:
  struct Series {
    std::uint64_t effort = 0;
    bool has_failed = false;
  };

  bool may_go_on(std::uint64_t propagations) const;
  /// Returns whether it is true and adds to what propagation knows.
  bool is_new_invariant(Conjecture& conjecture, ParallelProbes& probes, Proof* proof);

  ConjectureSource source_;
  std::deque<Conjecture> open_;
  std::map<std::uint32_t, Series> series_;
  /// The steps of a proof that are needed only as long as the probes are.
  std::vector<ProofStep> aids_;
  std::uint64_t effort_ = 0;
  std::uint64_t wasted_effort_ = 0;  // on the series that have failed
};

}  // namespace hexane::solver
