#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/literal.hpp"
#include "solver/proof/derivation.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::solver {

class Solver;

/// Rewrites the parts of a sum that pick one of several weights. The field calls this an *order encoding*.
///
/// If at most one of a, b and c is true, then 2a + 5b + 9c = 2 (a or b or c) + 3 (b or c) + 4c. Propagation
/// sees the range of the second form, and nogoods can speak of its *tiers*, such as "at least 5".
///
/// The two forms are equal only where at most one is true. So the constraint that says so must stay as it is:
/// rewritten, `4a + 4b + 6c + 12d <= 5` would count a and b together as 4, and nothing would exclude them.
class Stairs {
 public:
  /// For a proof: the steps whose sum says that the new terms are no more, or no less, than the old.
  struct Equality {
    Multiples is_no_more;
    Multiples is_no_less;
  };

  explicit Stairs(Solver& solver) : solver_(solver) {}

  /// Says that at most one of these is true, for every input, by constraints that are never rewritten.
  void note_exclusion(Literals group);
  /// Gives terms with the same sum in every solution, and has a value if they differ. It adds variables for
  /// them.
  std::optional<Equality> rewrite(std::vector<WeightedLiteral>& terms);

 private:
  static constexpr std::uint32_t kNone = ~0U;

  /// An entry in the list of the groups that have one variable.
  struct Membership {
    Literal literal;
    std::uint32_t group = 0;
    std::uint32_t next = kNone;
  };
  /// A term, written with the literal that a group has.
  struct Member {
    WeightedLiteral term;
    std::size_t position = 0;
  };
  /// The literals for each weight, the heaviest first.
  using Flight = std::vector<std::vector<Literal>>;

  struct Tier {
    Literal literal;
    /// It is no more, and no less, than the tier before plus its own literals.
    ProofStep is_no_more = ProofStep::kNone;
    ProofStep is_no_less = ProofStep::kNone;
  };

  std::size_t fewest_tiers() const;
  void index_new_groups();
  std::vector<std::vector<Member>> find_picks(std::span<const WeightedLiteral> terms) const;
  void replace(std::span<const Member> pick, std::vector<WeightedLiteral>& terms, Equality& equality);
  const std::vector<Tier>& tiers_of(const Flight& flight);
  Tier add_tier(std::vector<Literal> none_holds);

  Solver& solver_;
  JaggedArray<Literal> groups_;
  std::uint32_t indexed_groups_ = 0;
  std::vector<std::uint32_t> first_membership_;  // by variable
  std::vector<Membership> memberships_;
  std::map<Flight, std::vector<Tier>> tiers_;
};

}  // namespace hexane::solver
