#include "solver/core/nogood_store.hpp"

#include <algorithm>
#include <limits>
#include <new>
#include <tuple>

namespace hexane::solver {

namespace {

/// Gives the step of each nogood, for a pass over the arena.
class StepCursor {
 public:
  explicit StepCursor(std::vector<std::pair<NogoodRef, ProofStep>>& steps)
      : steps_(std::exchange(steps, {})) {}

  ProofStep at(std::size_t ref) {
    return next_ < steps_.size() && steps_[next_].first == ref ? steps_[next_++].second : ProofStep::kNone;
  }

 private:
  std::vector<std::pair<NogoodRef, ProofStep>> steps_;
  std::size_t next_ = 0;
};

}  // namespace

void NogoodStore::note_step(NogoodRef ref, ProofStep step, bool is_kept) {
  if (step != ProofStep::kNone) {
    is_kept ? steps_.push_back({ref, step}) : deleted_steps_.push_back(step);
  }
}

Reason NogoodStore::add(Literals literals, std::uint32_t glue, ProofStep step) {
  assert(literals.size() >= 2 && literals[0].variable() != literals[1].variable());
  if (literals.size() == 2) {
    watches_[literals[0].index()].binary.push_back(literals[1]);
    watches_[literals[1].index()].binary.push_back(literals[0]);
    return {Reason::Kind::kBinary, literals[1].index()};
  }
  if (arena_.size() + literals.size() + Nogood::kHeaderWords > std::numeric_limits<NogoodRef>::max()) {
    throw std::bad_alloc();
  }
  const auto ref = static_cast<NogoodRef>(arena_.size());
  arena_.resize(arena_.size() + Nogood::kHeaderWords);
  arena_.insert(arena_.end(), literals.begin(), literals.end());
  Nogood nogood = at(ref);
  nogood.initialise(static_cast<std::uint32_t>(literals.size()));
  nogood.set_glue(glue);
  nogood.set_lives(glue <= kGoodGlue ? 1 : 0);
  watch(ref);
  note_step(ref, step, true);
  return {Reason::Kind::kNogood, ref};
}

void NogoodStore::watch(NogoodRef ref) {
  const auto literals = at(ref).literals();
  watches_[literals[0].index()].longer.push_back({literals[1], ref});
  watches_[literals[1].index()].longer.push_back({literals[0], ref});
}

std::vector<NogoodRef> NogoodStore::permanent_nogoods() {
  std::vector<NogoodRef> refs;
  for (NogoodRef ref = 0; ref < arena_.size(); ref += at(ref).word_count()) {
    if (!at(ref).is_learned()) {
      refs.push_back(ref);
    }
  }
  return refs;
}

bool NogoodStore::is_reason(NogoodRef ref, const Assignment& assignment) {
  const Literal first = at(ref).literals()[0];
  const Reason reason = assignment.reason(first);
  return assignment.is_false(first) && reason.kind == Reason::Kind::kNogood && reason.data == ref;
}

std::size_t NogoodStore::reduce(Assignment& assignment, std::uint32_t kept_glue) {
  struct Candidate {
    std::uint32_t glue;
    std::uint32_t size;
    NogoodRef ref;
  };
  std::vector<Candidate> candidates;
  for (NogoodRef ref = 0; ref < arena_.size(); ref += at(ref).word_count()) {
    Nogood nogood = at(ref);
    if (nogood.glue() <= kept_glue) {
      continue;
    }
    if (nogood.lives() > 0) {
      nogood.set_lives(nogood.lives() - 1);
    } else if (!is_reason(ref, assignment)) {
      candidates.push_back({nogood.glue(), nogood.size(), ref});
    }
  }
  std::ranges::sort(candidates, [](const Candidate& a, const Candidate& b) {
    return std::tie(a.glue, a.size, b.ref) < std::tie(b.glue, b.size, a.ref);
  });
  const auto deleted = std::span(candidates).subspan(candidates.size() / 4);
  for (const Candidate& candidate : deleted) {
    assert(at(candidate.ref).is_learned());
    at(candidate.ref).mark_deleted();
  }
  compact(assignment);
  return deleted.size();
}

void NogoodStore::drop_long_watches() {
  for (Watches& watches : watches_) {
    // Watches wander from list to list; without this, each list would keep its largest size.
    const bool is_oversized = watches.longer.capacity() > 4 * watches.longer.size() + 16;
    watches.longer.clear();
    if (is_oversized) {
      watches.longer.shrink_to_fit();
    }
  }
}

void NogoodStore::compact(Assignment& assignment) {
  drop_long_watches();
  NogoodRef kept = 0;
  StepCursor steps(steps_);
  for (NogoodRef ref = 0; ref < arena_.size();) {
    const std::uint32_t words = at(ref).word_count();
    note_step(kept, steps.at(ref), !at(ref).is_deleted());
    if (!at(ref).is_deleted()) {
      if (kept != ref) {
        if (is_reason(ref, assignment)) {
          assignment.move_reason(at(ref).literals()[0], {Reason::Kind::kNogood, kept});
        }
        std::copy_n(arena_.begin() + ref, words, arena_.begin() + kept);
      }
      watch(kept);
      kept += words;
    }
    ref += words;
  }
  arena_.resize(kept);
}

void NogoodStore::simplify(Assignment& assignment) {
  assert(assignment.current_level() == kUniversalLevel);
  const auto is_false = [&](Literal literal) { return assignment.is_false(literal); };
  const auto is_assigned = [&](Literal literal) { return assignment.is_assigned(literal); };
  for (const Literal literal : assignment.trail()) {
    assignment.move_reason(literal, {});  // never read on this level
    watches_[literal.index()] = watches_[(~literal).index()] = {};
  }

  drop_long_watches();
  std::vector<Literal> old_arena = std::exchange(arena_, {});
  arena_.reserve(old_arena.size());
  std::vector<Literal> rest;
  StepCursor steps(steps_);
  for (std::size_t ref = 0; ref < old_arena.size();) {
    const Nogood nogood(&old_arena[ref]);
    const ProofStep step = steps.at(ref);
    ref += nogood.word_count();
    if (nogood.is_deleted() || std::ranges::any_of(nogood.literals(), is_false)) {
      note_step(0, step, false);
      continue;
    }
    rest.clear();
    std::ranges::remove_copy_if(nogood.literals(), std::back_inserter(rest), is_assigned);
    assert(rest.size() >= 2 && "propagation has left no nogood unit");
    if (const Reason moved = add(rest, nogood.glue(), step); moved.kind == Reason::Kind::kNogood) {
      at(moved.data).set_lives(nogood.lives());
    }
  }

  for (Watches& watches : watches_) {
    auto& others = watches.binary;
    const auto end = std::remove_if(others.begin(), others.end(), is_assigned);
    std::sort(others.begin(), end);
    others.erase(std::unique(others.begin(), end), others.end());
  }
}

}  // namespace hexane::solver
