#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/implication_graph.hpp"
#include "solver/proof/derivation.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::solver {

class Proof;

/// Proves that literals exclude each other, by unit propagation from each of them.
///
/// Similar literals propagate through the same nogoods. So 64 *probes* run at once, each in one bit of a
/// word.
class ParallelProbes {
 public:
  /// Requires the universal level. The graph must not change while this is in use.
  explicit ParallelProbes(ImplicationGraph& graph);

  /// Whether each literal of `group` makes the others false.
  bool propagate_exclusion(Literals group);
  /// The same, with a case for each way in which a literal can be true, such as each rule of an atom.
  bool prove_exclusion(Literals group);
  /// After one of these has succeeded, gives the proof the exclusion. Adds the steps that it needs for that
  /// to `aids`.
  ProofStep write_exclusion(Literals group, Proof& proof, std::vector<ProofStep>& aids);
  /// Lets later probes use that at most one literal of `group` is true.
  void add_exclusion(Literals group);

  /// How many literals it has looked at so far.
  std::uint64_t effort() const { return effort_; }

 private:
  using Lanes = std::uint64_t;
  /// Sorted literals of which one is true if a certain other one is.
  using Cases = std::vector<Literal>;
  static constexpr std::size_t kLanes = 64;
  static constexpr std::uint32_t kNone = ~0U;

  struct Probe {
    std::uint32_t member = 0;
    Literal assumed;
  };
  /// At most one of its literals is true.
  struct Exclusion {
    /// A literal that is true only if one of some of them is, such as "it drives" among all actions.
    struct Summary {
      Literal literal;
      Cases cases;
      bool is_used = false;
    };

    std::vector<Literal> literals;  // sorted
    std::vector<Summary> summaries;
  };
  /// An entry in the list of the exclusions that read one literal.
  struct Membership {
    std::uint32_t exclusion = 0;
    std::uint32_t next = kNone;
  };

  Literals nogood(std::uint32_t index) { return graph_.nogoods().at(nogoods_[index]).literals(); }
  Lanes& holds(Literal literal) { return holds_[literal.index()]; }

  std::vector<Cases> splits_of(Literal literal);
  void join_last_exclusion(Literal literal);
  void summarise_last_exclusion();
  bool splits_succeed(std::vector<std::vector<Cases>> splits, Literals group, int waves);
  /// Returns the lanes of those probes that leave another literal of the group open.
  Lanes run(std::span<const Probe> probes, Literals group, int waves);
  void assign(Literal literal, Lanes lanes);
  void propagate_binary_nogoods();
  void schedule(std::uint32_t constraint);
  void propagate_nogood(Literals literals);
  void propagate_at_most_one(Exclusion& exclusion);
  void undo();

  ImplicationGraph& graph_;
  // A constraint's number is that of a nogood, or that of an exclusion plus the count of the nogoods.
  std::vector<NogoodRef> nogoods_;
  JaggedArray<std::uint32_t> nogoods_with_;  // by literal
  std::vector<Exclusion> exclusions_;
  std::vector<std::uint32_t> first_membership_;  // by literal
  std::vector<Membership> memberships_;

  std::vector<Lanes> holds_;  // by literal
  Lanes open_ = 0;            // the probes without a conflict
  std::vector<Literal> trail_;
  std::size_t propagated_ = 0;
  std::vector<bool> is_waiting_;  // by literal: it is in the trail after `propagated_`
  std::vector<std::uint32_t> scheduled_;
  std::vector<bool> is_scheduled_;  // by constraint
  std::uint64_t effort_ = 0;

  // For a proof.
  std::vector<Cases> last_splits_;  // by member
  std::vector<std::pair<Literal, std::vector<Literal>>> newly_used_summaries_;
};

}  // namespace hexane::solver
