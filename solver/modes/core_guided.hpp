#pragma once

#include <cstdint>
#include <functional>
#include <unordered_map>
#include <vector>

#include "solver/definitions.hpp"

namespace hexane::solver {

/// Raises a lower bound on a sum by cores: sets of terms of which at least one must be paid (OLL).
///
/// The solver gets, as inputs, that no term is paid. The blamed inputs are a core. Its lowest weight moves
/// into the bound, and new terms "at least k of the core" pay for each further member. Heavy terms come
/// first (stratification), and cores get their new terms only when no further disjoint core is found.
class CoreGuidedSearch {
 public:
  CoreGuidedSearch(Solver& solver, const LinearSum& sum);

  /// Calls the solver once. After a solution, the caller reads it before the next attempt.
  /// `kNoSolution` means that the lower bound has risen, or that `is_exhausted()`.
  Outcome attempt(std::uint64_t effort);

  /// Forbids the terms that would take the sum above `limit`.
  /// `prove_limit` is called before the first, for a proof to state the limit.
  void harden(Weight limit, const std::function<void()>& prove_limit);

  Weight lower_bound() const { return lower_bound_; }
  /// Whether the solver has no solution at all.
  bool is_exhausted() const { return is_exhausted_; }

  /// Terms whose true weights, with the lower bound, never exceed the sum.
  std::vector<WeightedLiteral> remaining_terms() const;
  /// For a proof: the steps whose sum says so.
  Multiples prove_remaining_terms();

 private:
  static constexpr std::uint32_t kNoCore = ~0U;

  struct Term {
    Literal literal;
    Weight weight = 0;
    /// If not `kNoCore`, the literal says that at least `count` of that core's literals are true.
    std::uint32_t core = kNoCore;
    std::uint32_t count = 0;
    bool is_forbidden = false;
  };
  struct Core {
    std::vector<WeightedLiteral> members;
    std::vector<std::uint32_t> counters;  // the terms for 2, 3, ... true members
    Weight weight = 0;
    // For a proof: the counters' definitions, and the step that the members sum to at least 1 plus the
    // counters.
    std::vector<Definition> definitions;
    ProofStep in_proof = ProofStep::kNone;
  };
  /// A weight that is yet to be put on a counter.
  struct Debt {
    std::uint32_t core;
    std::uint32_t count;
    Weight weight;
  };

  void add_term(Term term);
  void pay_for_exclusive_groups();
  /// Returns whether it has found any.
  bool pay_for_propagated_cores(Literals unpaid);
  void pay(const std::vector<Literal>& core);
  void settle_debts();
  void add_counter(std::uint32_t index);
  ProofStep prove(const Core& core);
  void lower_stratum();

  Solver& solver_;
  Weight lower_bound_;
  Weight stratum_ = 0;  // lighter terms are ignored for now
  bool has_started_ = false;
  /// The next pass for cores by propagation comes after so many attempts. The pause grows while they find
  /// few.
  std::uint64_t attempts_to_wait_ = 0;
  std::uint64_t pause_ = 0;
  bool is_exhausted_ = false;
  bool needs_more_terms_ = false;
  std::vector<Term> terms_;
  std::unordered_map<Variable, std::uint32_t> term_of_;
  std::vector<Core> cores_;
  std::vector<Debt> debts_;
  Multiples groups_in_proof_;
};

}  // namespace hexane::solver
