#include "grounder/instantiate/projection.hpp"

namespace hexane::grounder {

void Projection::forget() {
  if (keys_.size() > 0) {
    keys_ = TupleSet(keys_.arity());
    literals_.clear();
  }
}

void Projection::judge() {
  const bool pays =
      techniques_.are_eager || (has_seen_literals_ ? 2 * repeats_ >= matches_ && instances_ >= 3 * matches_
                                                   : 6 * repeats_ >= matches_);
  // Repeats get more likely as keys pile up, so it waits for a while before it gives up.
  constexpr std::uint64_t kLastChance = 16'384;
  if (pays || matches_ >= kLastChance) {
    mode_ = pays ? Mode::kMerging : Mode::kOff;
    forget();
  }
}

Literal Projection::pass(Tuple key, Literals body, RuleWriter& writer) {
  constexpr std::uint64_t kMatchesPerJudgement = 64;
  constexpr Row kMaxKeys = 1U << 20U;
  if (mode_ == Mode::kWatching &&
      (++matches_ % kMatchesPerJudgement == 0 || (techniques_.are_eager && matches_ > 1))) {
    judge();
  }
  if (keys_.size() == kMaxKeys) {
    forget();
  }
  const auto [row, is_new] = keys_.insert(key);
  if (mode_ != Mode::kMerging) {
    repeats_ += is_new ? 0 : 1;
    has_seen_literals_ = has_seen_literals_ || !body.empty();
    return kTrue;
  }
  if (is_new) {
    literals_.push_back(kFalse);
  }
  Literal& literal = literals_[row];
  if (literal == kTrue) {
    techniques_.note_act(&solver::Techniques::early_projection);
    return kFalse;
  }
  // A match of facts goes on even for a known key, so that the head can become a fact.
  if (body.empty()) {
    return literal = kTrue;
  }
  techniques_.note_act(&solver::Techniques::body_splitting);
  literal = is_new ? writer.add_atom() : literal;
  writer.write({&literal, 1}, body);
  return is_new ? literal : kFalse;
}

}  // namespace hexane::grounder
