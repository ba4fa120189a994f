#pragma once

#include <cstdint>
#include <optional>

#include "solver/core/literal.hpp"
#include "solver/techniques.hpp"

namespace hexane::solver {

class Counters;
class Solver;
class Work;
struct CostBound;
struct LinearSum;

/// Lets a solver learn from its `Relaxation`. It gets a share of the search's effort, which shrinks while it
/// finds nothing.
class Counting {
 public:
  Counting(Solver& solver, const Counters& counters, const Techniques& techniques);

  void on_conflict(std::size_t involved) { involved_ += involved; }
  /// A search that keeps coming to an end is not stuck, so it saves up no more.
  void on_outcome();
  bool is_due(std::uint64_t conflicts) const { return conflicts >= next_conflicts_; }
  /// Tries `refute`, if it has saved up enough.
  void take_turn(Literals inputs);

  // These return to the universal level, unless they do nothing.

  /// Looks for a shortage, for about as long as so many propagations take. On success, the solver has learned
  /// its sum, so that `inputs` propagate to a conflict.
  bool refute(Literals inputs, std::uint64_t propagations);
  /// The same, with work enough for a shortage that is as large as the problem.
  bool refute_thoroughly(Literals inputs);
  /// Looks for a bound above `known` in the open scope, if it has saved up enough.
  std::optional<CostBound> bound(const LinearSum& costs, Weight known, Weight enough);

  /// How many terms it has added up for the largest shortage that it has found, or 0.
  std::size_t largest_shortage() const { return largest_shortage_; }

 private:
  /// The effort for one kind of attempt, in visits.
  struct Account {
    /// An attempt that was extended leaves a debt.
    std::int64_t credit = 0;
    /// It earns one visit for so many of the search.
    std::uint64_t divisor = 0;
    /// How much of `involved_` it has been paid for.
    std::uint64_t paid_for = 0;
    /// An attempt that is no larger than the last would end as that did.
    std::uint64_t least_attempt = 0;
  };

  std::optional<Work> withdraw(Account& account);
  void settle(Account& account, const Work& work, bool has_paid);
  bool refute(Literals inputs, Work& work);

  Solver& solver_;
  const Counters& counters_;
  const Techniques& techniques_;
  std::uint64_t next_conflicts_;
  /// The literals that conflict analysis has met. It measures the search by these: in a shortage, nearly all
  /// that is propagated goes into a conflict, and elsewhere little does.
  std::uint64_t involved_ = 0;
  std::size_t largest_shortage_ = 0;
  Account for_shortages_;
  Account for_bounds_;
};

}  // namespace hexane::solver
