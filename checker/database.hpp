#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <new>
#include <unordered_map>
#include <utility>
#include <vector>

#include "checker/literal.hpp"

namespace hexane::checker {

/// The number of a step of the proof. What the checker adds by itself has 0, or a negative number.
using Step = std::int64_t;

struct Multiple {
  std::int64_t factor = 1;
  Step step = 0;
};

/// The nogoods and inequalities that are known to hold, under unit propagation.
///
/// What they imply by themselves stays assigned. A *trial* assumes more, and is undone before anything is
/// added.
class Database {
 public:
  Database() { assume(add_variable()); }

  Literal add_variable() {
    if (same_.size() > std::numeric_limits<Literal>::max() / 4) throw std::bad_alloc();
    same_.push_back(static_cast<Literal>(2 * same_.size()));
    is_hint_.push_back(0);
    holds_.resize(2 * same_.size());
    lists_.resize(2 * same_.size());
    return same_.back();
  }

  std::size_t variable_count() const { return same_.size(); }
  /// Not all of the literals are true.
  void add_nogood(const Literals& nogood, Step step = 0) {
    Literals& open = scratch_;
    open.clear();
    for (const Literal literal : nogood) {
      if (is_refuted_ || is_false(literal)) return;
      if (!is_true(literal)) open.push_back(same(literal));
    }
    std::ranges::sort(open);
    open.erase(std::unique(open.begin(), open.end()), open.end());
    if (std::ranges::adjacent_find(open, {}, variable_of) != open.end()) return;
    if (open.size() < 2) {
      is_refuted_ = open.empty() || !assume(opposite(open[0])) || !propagate();
      return;
    }
    if (arena_.size() + open.size() + kHeader > std::numeric_limits<std::uint32_t>::max())
      throw std::bad_alloc();
    const auto place = static_cast<std::uint32_t>(arena_.size());
    arena_.insert(arena_.end(), {static_cast<std::uint32_t>(open.size()), 2});
    arena_.insert(arena_.end(), open.begin(), open.end());
    steps_.push_back(step);
    if (step != 0) places_[step] = place;
    for (const std::size_t side : {0U, 1U}) {
      Lists& lists = lists_[open[side]];
      open.size() == 2 ? lists.pairs.push_back(open[1 - side])
                       : lists.watches.push_back({open[1 - side], place});
    }
  }

  /// The weights of the true terms sum to at most the capacity.
  void add_inequality(Terms terms, Number capacity, Step step) {
    store(simplified(std::move(terms), capacity), step);
  }

  /// An inequality is then only used in sums.
  void make_idle(Step step) {
    const auto found = inequalities_.find(step);
    if (found == inequalities_.end() || std::exchange(found->second.is_idle, true)) return;
    for (const Term& term : found->second.terms) {
      std::vector<Occurrence>& list = lists_[term.literal].occurrences;
      *std::ranges::find(list.rbegin(), list.rend(), &found->second, &Occurrence::inequality) = list.back();
      list.pop_back();
    }
  }

  void forget(Step step) {
    if (const auto nogood = places_.find(step); nogood != places_.end()) {
      arena_[nogood->second + 1] = kForgotten;
      forgotten_words_ += kHeader + arena_[nogood->second];
      places_.erase(nogood);
    } else if (const auto inequality = inequalities_.find(step); inequality != inequalities_.end()) {
      make_idle(step);
      term_count_ -= inequality->second.terms.size();
      inequalities_.erase(inequality);
    }
    if (3 * forgotten_words_ > 2 * (arena_.size() + term_count_ + same_.size())) rebuild();
  }

  /// Whether they contradict each other.
  bool is_refuted() const { return is_refuted_; }

  /// From now on, each variable is read as the literal that `same` has for it.
  void replace_variables(Literals same) {
    same_ = std::move(same);
    rebuild();
  }

  /// The literal that stands for all that are known to be equal to this one.
  Literal same(Literal literal) const { return same_[variable_of(literal)] ^ (literal % 2); }
  /// Those that have a step, and one for each literal that is implied.
  std::vector<Literals> proved_nogoods() const {
    std::vector<Literals> nogoods;
    std::ranges::for_each(trail_, [&](Literal literal) { nogoods.push_back({opposite(literal)}); });
    std::ranges::for_each(places_, [&](const auto& entry) { nogoods.push_back(nogood_at(entry.second)); });
    return nogoods;
  }

  bool is_true(Literal literal) const { return holds_[same(literal)] != 0; }
  bool is_false(Literal literal) const { return is_true(opposite(literal)); }

  // Trials. A function that returns false has met a conflict.

  bool assume(Literal literal) {
    if (!is_true(literal) && !is_false(literal)) {
      holds_[same(literal)] = 1;
      trail_.push_back(same(literal));
    }
    return is_true(literal);
  }

  bool propagate() { return propagate_where(false); }
  /// The same, but it assigns only the variables of `hints`.
  bool propagate_only(const Literals& hints) {
    std::ranges::for_each(hints, [&](Literal hint) { is_hint_[variable_of(same(hint))] = 1; });
    const bool is_consistent = propagate_where(true);
    std::ranges::for_each(hints, [&](Literal hint) { is_hint_[variable_of(same(hint))] = 0; });
    return is_consistent;
  }

  /// Whether the sum of these multiples can still be satisfied. A step that it does not have adds nothing.
  bool allows_sum(const std::vector<Multiple>& sum) const {
    // Leaves room to add up as many products as fit into memory.
    constexpr Number kLargestProduct = Number{1} << 94U;
    Terms terms;
    Number capacity = 0;
    for (const auto& [factor, step] : sum) {
      if (const auto nogood = places_.find(step); nogood != places_.end()) {
        for (const Literal literal : nogood_at(nogood->second)) terms.push_back({literal, factor});
        capacity += Number{factor} * (arena_[nogood->second] - 1);
      } else if (const auto found = inequalities_.find(step); found != inequalities_.end()) {
        const Inequality& inequality = found->second;
        if (std::max(inequality.capacity, inequality.terms[0].weight) > kLargestProduct / factor) return true;
        for (const auto& [literal, weight] : inequality.terms) terms.push_back({literal, factor * weight});
        capacity += factor * inequality.capacity;
      }
    }
    return simplified(std::move(terms), capacity).capacity >= 0;
  }

  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark) {
    for (; propagated_ > mark; --propagated_) {
      for (const auto& [weight, inequality] : lists_[trail_[propagated_ - 1]].occurrences) {
        inequality->room += weight;
        inequality->misfits = 0;
      }
    }
    for (; trail_.size() > mark; trail_.pop_back()) holds_[trail_.back()] = 0;
  }

 private:
  struct Inequality {
    /// The heaviest first. Each has a variable of its own, and a positive weight.
    Terms terms;
    Number capacity = 0;
    /// What the literals that are propagated leave of the capacity.
    Number room = 0;
    /// So many terms have been seen not to fit.
    std::size_t misfits = 0;
    bool is_idle = false;
  };
  struct Occurrence {
    Number weight;
    Inequality* inequality;
  };
  struct Watch {
    /// While this literal of the nogood is false, the nogood need not be read.
    Literal blocker;
    std::uint32_t place;
  };
  /// What may be violated when a literal becomes true.
  struct Lists {
    Literals pairs;
    std::vector<Watch> watches;
    std::vector<Occurrence> occurrences;
  };

  // A nogood in `arena_` starts with its size, and with where the last search for a watch ended.
  static constexpr std::uint32_t kHeader = 2;
  static constexpr std::uint32_t kForgotten = 0;

  // Takes out what is assigned. A literal and its opposite cancel, since exactly one of them is true.
  Inequality simplified(Terms terms, Number capacity) const {
    std::ranges::for_each(terms, [&](Term& term) { term.literal = same(term.literal); });
    std::ranges::sort(terms, {}, &Term::literal);
    Inequality result{.capacity = capacity};
    for (auto next = terms.begin(); next != terms.end();) {
      const Literal positive = 2 * variable_of(next->literal);
      Number if_true = 0;
      Number if_false = 0;
      for (; next != terms.end() && variable_of(next->literal) == variable_of(positive); ++next)
        (is_positive(next->literal) ? if_true : if_false) += next->weight;
      if (is_true(positive) || is_false(positive) || if_true == if_false) {
        result.capacity -= is_true(positive) ? if_true : if_false;
      } else {
        const auto [low, high] = std::minmax(if_true, if_false);
        result.capacity -= low;
        result.terms.push_back({if_true > if_false ? positive : opposite(positive), high - low});
      }
    }
    return result;
  }

  void store(Inequality inequality, Step step) {
    Number total = 0;
    std::ranges::for_each(inequality.terms, [&](const Term& term) { total += term.weight; });
    is_refuted_ = is_refuted_ || inequality.capacity < 0;
    if (is_refuted_ || total <= inequality.capacity) return;
    std::ranges::sort(inequality.terms, std::greater<>(), &Term::weight);
    Inequality& stored = inequalities_.try_emplace(step, std::move(inequality)).first->second;
    stored.room = stored.capacity;
    term_count_ += stored.terms.size();
    if (!stored.is_idle) {
      for (const auto& [literal, weight] : stored.terms)
        lists_[literal].occurrences.push_back({weight, &stored});
      is_hinted_ = false;
      exclude_misfits(stored);
      is_refuted_ = !propagate();
    }
  }

  Literals nogood_at(std::uint32_t place) const {
    return {arena_.begin() + place + kHeader, arena_.begin() + place + kHeader + arena_[place]};
  }

  // Adds all that is not forgotten anew.
  void rebuild() {
    const Literals implied = std::exchange(trail_, {});
    const Literals arena = std::exchange(arena_, {});
    const std::vector<Step> steps = std::exchange(steps_, {});
    auto inequalities = std::exchange(inequalities_, {});
    places_.clear();
    std::ranges::fill(holds_, 0);
    std::ranges::fill(lists_, Lists());
    propagated_ = forgotten_words_ = term_count_ = 0;
    assume(kTrue);

    std::ranges::for_each(implied, [&](Literal literal) { add_nogood({opposite(literal)}); });
    Literals nogood;
    auto next = arena.begin();
    for (const Step step : steps) {
      nogood.assign(next + kHeader, next + kHeader + next[0]);
      if (next[1] != kForgotten) add_nogood(nogood, step);
      next += kHeader + next[0];
    }
    for (auto& [step, old] : inequalities) {
      Inequality inequality = simplified(std::move(old.terms), old.capacity);
      inequality.is_idle = old.is_idle;
      store(std::move(inequality), step);
    }
  }

  bool propagate_where(bool is_hinted) {
    is_hinted_ = is_hinted;
    while (propagated_ < trail_.size()) {
      const Literal literal = trail_[propagated_++];
      if (!count(literal)) return false;
      for (const Literal other : lists_[literal].pairs) {
        if (holds_[other] != 0) return false;
        imply(opposite(other));
      }
      if (!visit_watches(literal)) return false;
    }
    return true;
  }

  // It goes on after a conflict, since `undo` takes the literal out of all its inequalities.
  bool count(Literal literal) {
    bool fits = true;
    for (const auto& [weight, inequality] : lists_[literal].occurrences) {
      inequality->room -= weight;
      fits = fits && inequality->room >= 0;
      if (fits) exclude_misfits(*inequality);
    }
    return fits;
  }

  // A nogood watches its first two literals. It needs a look only when one of them becomes true.
  bool visit_watches(Literal literal) {
    std::vector<Watch>& watches = lists_[literal].watches;
    auto kept = watches.begin();
    for (auto next = watches.begin(); next != watches.end(); ++next) {
      if (holds_[opposite(next->blocker)] != 0) {
        *kept++ = *next;
        continue;
      }
      const std::uint32_t place = next->place;
      if (arena_[place + 1] == kForgotten) continue;
      Literal* const watched = &arena_[place + kHeader];
      const Literal other = watched[0] == literal ? watched[1] : watched[0];
      watched[0] = other;
      watched[1] = literal;
      if (holds_[opposite(other)] == 0 && move_watch(place, other)) continue;
      *kept++ = {other, place};
      if (holds_[other] != 0) {
        watches.erase(kept, next + 1);
        return false;
      }
      imply(opposite(other));
    }
    watches.erase(kept, watches.end());
    return true;
  }

  // Puts a literal that is not true in the place of the second watch, if there is one.
  bool move_watch(std::uint32_t place, Literal other) {
    const std::uint32_t size = arena_[place];
    Literal* const literals = &arena_[place + kHeader];
    std::uint32_t position = arena_[place + 1];
    for (std::uint32_t tried = 2; tried < size; ++tried, position = position + 1 < size ? position + 1 : 2) {
      if (holds_[literals[position]] == 0) {
        arena_[place + 1] = position;
        std::swap(literals[1], literals[position]);
        lists_[literals[1]].watches.push_back({other, place});
        return true;
      }
    }
    return false;
  }

  void exclude_misfits(Inequality& inequality) {
    const Terms& terms = inequality.terms;
    for (std::size_t& next = inequality.misfits; next < terms.size() && terms[next].weight > inequality.room;
         ++next) {
      imply(opposite(terms[next].literal));
    }
  }

  void imply(Literal literal) {
    if ((!is_hinted_ || is_hint_[variable_of(literal)] != 0) &&
        holds_[literal] + holds_[opposite(literal)] == 0) {
      holds_[literal] = 1;
      trail_.push_back(literal);
    }
  }

  Literals same_;                      // by variable
  std::vector<std::uint8_t> holds_;    // by literal
  std::vector<std::uint8_t> is_hint_;  // by variable
  std::vector<Lists> lists_;           // by literal
  Literals trail_;
  std::size_t propagated_ = 0;
  bool is_hinted_ = false;
  bool is_refuted_ = false;

  Literals arena_;
  std::vector<Step> steps_;  // in the order of `arena_`
  std::unordered_map<Step, std::uint32_t> places_;
  std::size_t forgotten_words_ = 0;
  std::unordered_map<Step, Inequality> inequalities_;
  std::size_t term_count_ = 0;
  Literals scratch_;
};

}  // namespace hexane::checker
