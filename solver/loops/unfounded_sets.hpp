#pragma once

#include <cstdint>
#include <vector>

#include "solver/loops/loop_program.hpp"
#include "solver/proof/derivation.hpp"
#include "solver/propagator.hpp"

namespace hexane::solver {

/// Makes atoms false that only positive loops could support, by source pointers.
///
/// Each atom that is not false points to a support, its source, whose body is not false and whose atoms have
/// sources of their own, without a cycle. The pointers stay valid on backtracking, so work is needed only
/// where a source fails. Atoms that find no new one form an unfounded set U. Its loop nogoods say that no
/// atom of U is true while all supports from outside U are false.
class UnfoundedSets final : public Propagator {
 public:
  /// A support without a bound needs to list only the conditions that are atoms.
  explicit UnfoundedSets(LoopProgram program);

  /// Adds atoms whose loops are apart from the earlier ones. Call it outside a search.
  void extend(LoopProgram more, Solver& solver);

  void propagate(Solver& solver) override;
  void backtrack(const Assignment& assignment) override;

 private:
  using Atom = LoopProgram::Atom;
  using SupportId = std::uint32_t;
  static constexpr SupportId kNoSource = ~0U;

  struct AtomState {
    Literal literal;
    SupportId source = kNoSource;
    bool is_listed = false;  // in `unsourced_` or `parked_`
    bool is_in_set = false;
  };
  struct SupportState {
    Literal body;
    std::uint32_t unsourced_atoms = 0;
    std::uint32_t sourced_heads = 0;
    bool is_weighted = false;
    bool is_visited = false;
  };

  /// Takes in the atoms and supports that `program_` has gained.
  void index_news();
  void withdraw(SupportId support);
  void withdraw_dependents();
  bool can_be_source(SupportId support, const Assignment& assignment) const;
  bool reaches_bound(SupportId support, const Assignment& assignment) const;
  void find_source(Atom atom, const Assignment& assignment);
  void set_source(Atom atom, SupportId support);
  bool try_unlist(Atom atom, const Assignment& assignment);

  void grow_unfounded_set(Atom seed, const Assignment& assignment);
  void block(SupportId support, const Assignment& assignment);
  void add_to_set(Atom atom);
  void collect_reason(SupportId support, const Assignment& assignment);
  void falsify_unfounded_set(Solver& solver);
  ProofStep prove(Literal atom, bool is_for_all, Solver& solver);

  LoopProgram program_;
  std::vector<AtomState> atoms_;
  std::vector<SupportState> supports_;
  JaggedArray<SupportId> supports_of_;  // by atom
  JaggedArray<SupportId> dependents_;   // by atom: the supports that have it as a condition
  JaggedArray<SupportId> harmed_by_;    // by literal: the supports that may fail when it becomes true

  std::uint32_t seen_ = 0;  // the trail before this position has been read
  std::vector<Atom> unsourced_;
  std::size_t known_unfounded_ = 0;        // so many of `unsourced_` have looked for a source in vain
  std::vector<std::vector<Atom>> parked_;  // by level: false atoms, which need a source once it is undone
  std::size_t parked_levels_ = 0;
  std::vector<Atom> changed_;

  std::vector<Atom> set_;
  std::vector<SupportId> visited_;
  std::vector<Literal> causes_;
  std::vector<Literal> implied_;
};

}  // namespace hexane::solver
