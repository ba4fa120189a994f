#pragma once

#include <cstdint>
#include <vector>

#include "grounder/instantiate/rule_writer.hpp"
#include "grounder/symbols/tuple_set.hpp"
#include "solver/techniques.hpp"

namespace hexane::grounder {

/// A point in a join after which some variables are no longer read, so that the rest need run only once for
/// each value of the others.
///
/// If the matches so far have literals, one auxiliary atom stands for all with the same values, which splits
/// the body in two. It watches the join first, and acts only if values do repeat.
class Projection {
 public:
  Projection(std::uint32_t arity, const solver::Techniques& techniques)
      : techniques_(techniques), keys_(arity) {}

  bool is_off() const { return mode_ == Mode::kOff; }
  /// Whether the literal from `pass` takes the place of all before it.
  bool is_merging() const { return mode_ == Mode::kMerging; }

  /// The literal with which the join goes on after a match, or `kFalse` if it has done so for this key.
  Literal pass(Tuple key, Literals body, RuleWriter& writer);
  /// A rule is only worth splitting if the rest of the join multiplies its instances.
  void count_instance() { ++instances_; }
  /// At the start of a join, whose later instructions may have new rows.
  void forget();

 private:
  enum class Mode : std::uint8_t { kWatching, kMerging, kOff };

  void judge();

  const solver::Techniques& techniques_;
  Mode mode_ = Mode::kWatching;
  TupleSet keys_;
  std::vector<Literal> literals_;  // by key, while merging
  std::uint64_t matches_ = 0;
  std::uint64_t repeats_ = 0;
  std::uint64_t instances_ = 0;
  bool has_seen_literals_ = false;
};

}  // namespace hexane::grounder
