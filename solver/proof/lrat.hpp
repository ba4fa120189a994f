#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "solver/core/literal.hpp"
#include "solver/support/line_writer.hpp"

namespace hexane::solver {

/// Writes LRAT, in which each new clause lists the numbers of those that propagate to its conflict. The
/// solver's nogoods have no numbers, which would slow every search, so this propagates once more by itself.
class Lrat {
 public:
  using Clause = std::vector<Literal>;
  using Number = std::uint64_t;

  static std::int64_t number_of(Literal literal) {
    return literal.is_positive() ? std::int64_t{literal.variable()} : -std::int64_t{literal.variable()};
  }

  Lrat(Variable variable_count, std::vector<Clause> formula, LineWriter& out);

  /// Requires that it follows by propagation. Returns its number, or 0 if it is not kept.
  Number add(Clause clause);
  void remove(Number number);

 private:
  struct Entry {
    Number number = 0;  // 0 once it is removed
    Clause literals;
  };
  struct Watch {
    Literal blocker;
    std::uint32_t entry = 0;
  };
  static constexpr std::uint32_t kNone = ~0U;

  bool is_true(Literal literal) const { return holds_[literal.index()] != 0; }
  void assign(Literal literal, std::uint32_t reason);
  /// Returns the entry of a clause that is false, or `kNone`.
  std::uint32_t propagate();
  std::uint32_t visit_watches(Literal falsified);
  /// Writes the clause, with the steps from its negation to the `conflict`.
  Number write(const Clause& clause, std::uint32_t conflict);
  std::uint32_t store(Number number, Clause clause);
  void attach(std::uint32_t entry);
  void write_new_units();

  LineWriter& out_;
  Number last_number_;
  bool is_complete_ = false;
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> free_entries_;
  std::unordered_map<Number, std::uint32_t> entry_of_;
  std::vector<std::vector<Watch>> watches_;  // by literal
  std::vector<std::uint8_t> holds_;          // by literal
  // By variable.
  std::vector<std::uint32_t> reasons_;
  std::vector<Number> units_;
  std::vector<bool> is_needed_;
  std::vector<Literal> trail_;
  std::size_t propagated_ = 0;
  /// So much of the trail has unit clauses.
  std::size_t settled_ = 0;
};

}  // namespace hexane::solver
