#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solver/loops/loop_program.hpp"
#include "solver/search/local_search.hpp"
#include "solver/solver.hpp"
#include "solver/support/pace.hpp"

namespace hexane::solver {

/// Finds the unfounded sets that source pointers miss, in a component with a head cycle or a black box on a
/// cycle.
///
/// A second solver, the tester, looks for a proper subset of the true atoms that satisfies all supports
/// whose bodies are true. The candidate is its input, so it keeps what it learns from check to check.
class MinimalityCheck final : public Propagator {
 public:
  using Condition = LoopProgram::Condition;

  /// Each support must list all its conditions, and its body must be false if a head elsewhere is true.
  MinimalityCheck(LoopProgram program, const Options& options);

  /// Declares a function of `inputs` that is evaluated again on the subset. The caller ties the tester's
  /// literals for its results to its inputs. Returns the black box's number.
  std::uint32_t add_black_box(std::vector<Condition> inputs);
  /// A support without a bound also needs `result`, a literal of the tester that `black_box` determines.
  void add_black_box_condition(std::uint32_t support, std::uint32_t black_box, Literal result);

  Solver& tester() { return tester_; }
  /// The tester's literal for the value of a condition in the subset.
  Literal in_subset(const Condition& condition);

  /// Checks a partial assignment once it has all that the component reads.
  void propagate(Solver& solver) override;
  void check(Solver& solver) override;
  void backtrack(const Assignment& assignment) override;

 private:
  struct BlackBoxCondition {
    std::uint32_t black_box;
    Literal result;
  };

  /// The tester's input literal for a literal of the candidate.
  Literal mirror(Literal literal);
  void load_once();
  void load_support(std::uint32_t support);
  void note_if_conditional(std::uint32_t support);
  void improve_unfounded_set(const Assignment& candidate);
  void make_loop_nogood(const Assignment& candidate);
  ProofStep prove(Proof& proof) const;
  std::vector<Literal> preferred_for(const Assignment& candidate);
  bool is_unfounded(LoopProgram::Atom atom) const;
  bool is_unfounded(const Condition& condition) const;
  void collect_reason(std::uint32_t support, const Assignment& candidate);
  void explain_failed_body(std::uint32_t support, const Assignment& candidate);

  LoopProgram program_;
  JaggedArray<std::uint32_t> supports_of_;  // by atom
  std::vector<std::vector<Condition>> black_box_inputs_;
  std::unordered_map<std::uint32_t, std::vector<BlackBoxCondition>> black_box_conditions_;  // by support

  Solver tester_;
  bool is_loaded_ = false;
  std::vector<std::uint32_t> unfolded_;
  /// Where an unassigned literal of `mirrored_` was found last.
  std::size_t open_mirror_ = 0;
  /// The size of the trail at a check that passed, while that much of it stands.
  std::optional<std::uint32_t> accepted_size_;
  std::unordered_map<Variable, Literal> mirrors_;
  std::vector<std::pair<Literal, Literal>> mirrored_;  // the candidate's literal and the tester's
  std::vector<Literal> kept_;                          // by atom: it is in the subset
  std::vector<Literal> dropped_;                       // by atom: it is true, but not in the subset

  /// Supports that also read literals from outside the component: the body, and the tester's literal for
  /// "but for these, it would found the dropped atoms".
  std::vector<std::pair<Literal, Literal>> conditional_supports_;

  /// For the local search: the tester's literals under which a support without a bound founds a dropped atom,
  /// if its body holds.
  JaggedArray<Literal> foundings_;
  std::vector<Literal> founding_bodies_;
  LocalSearch local_search_;
  Pace local_search_pace_;
  Pace preference_pace_;
  std::vector<Literal> inputs_;
  std::vector<Literal> nogood_;
  std::vector<bool> is_explained_;  // by support
};

}  // namespace hexane::solver
