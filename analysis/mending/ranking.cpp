#include "analysis/mending/ranking.hpp"

#include <algorithm>
#include <cctype>
#include <iterator>
#include <limits>

namespace hexane::analysis::mending {
namespace {

// On the scale of `Mutation::rarity`.
constexpr double kWeightOfLeftOddity = 0.7;
constexpr double kLeftIdle = 1.5;
constexpr double kSwitchedOff = 3;
constexpr double kFragile = 3;
constexpr double kFragility = 10;
constexpr double kMargin = 1.5;

std::multiset<std::string_view> texts_only_in(const Draft& draft, const Draft& other) {
  std::multiset<std::string_view> texts;
  for (const Piece* piece : draft) {
    const auto is_same = [&](const Piece* one) { return one != nullptr && one->text == piece->text; };
    if (piece != nullptr && std::ranges::none_of(other, is_same)) {
      texts.insert(piece->text);
    }
  }
  return texts;
}

}  // namespace

double Ranking::rank_of(const Attempt& attempt) const {
  const auto& [draft, edits, rarity, grade] = attempt;
  double rank = rarity + (grade.fragility > 0 ? kFragile + kFragility * grade.fragility : 0);
  for (std::size_t slot = 0; slot < draft.size(); ++slot) {
    if (draft[slot] == nullptr) {
      continue;
    }
    for (const Oddity& oddity :
         Peers(draft, slot, material_, pieces_.context().symbols).oddities_of(draft[slot]->outline)) {
      rank += oddity.weight >= 1 && oddity.kind != Oddity::Kind::kNewJoin
                  ? kWeightOfLeftOddity * oddity.weight
                  : 0;
    }
    if (grade.is_idle[slot]) {
      rank += slot < pieces_.written().size() && draft[slot] == pieces_.written()[slot] ? kLeftIdle
                                                                                        : kSwitchedOff;
    }
  }
  return rank;
}

bool Ranking::add(const Attempt& attempt) {
  Entry entry{&attempt, rank_of(attempt), texts_only_in(pieces_.written(), attempt.draft),
              texts_only_in(attempt.draft, pieces_.written())};
  const auto makes_needless = [](const Entry& small, const Entry& large) {
    return small.rank <= large.rank && std::ranges::includes(large.lost, small.lost) &&
           std::ranges::includes(large.gained, small.gained);
  };
  if (std::ranges::any_of(entries_, [&](const Entry& other) { return makes_needless(other, entry); })) {
    return false;
  }
  std::erase_if(entries_, [&](const Entry& other) { return makes_needless(entry, other); });
  const auto place = std::ranges::upper_bound(entries_, entry.rank, {}, &Entry::rank);
  entries_.insert(place, std::move(entry));
  return true;
}

double Ranking::most_rarity() const {
  return entries_.empty() ? std::numeric_limits<double>::infinity() : entries_.front().rank + kMargin;
}

std::vector<Suggestion> Ranking::best(std::size_t most) const {
  std::vector<const Attempt*> chosen;
  for (const Entry& entry : entries_) {
    const auto is_better = [&, &attempt = *entry.attempt](const Attempt* other) {
      return other->edits.size() + (other->grade.behaviour == attempt.grade.behaviour ? 0 : 1) <
                 attempt.edits.size() &&
             other->grade.fragility <= attempt.grade.fragility;
    };
    if (chosen.size() < most && std::ranges::none_of(chosen, is_better)) {
      chosen.push_back(entry.attempt);
    }
  }
  std::vector<Suggestion> suggestions;
  std::ranges::transform(chosen, std::back_inserter(suggestions),
                         [&](const Attempt* one) { return describe(*one); });
  return suggestions;
}

Suggestion Ranking::describe(const Attempt& attempt) const {
  constexpr double kWorthMentioning = 2;
  Suggestion suggestion{.rewrites = pieces_.rewrites_for(attempt.draft)};
  for (const Mutation* edit : attempt.edits) {
    std::string action = edit->action;
    action[0] = suggestion.action.empty() ? action[0] : static_cast<char>(std::tolower(action[0]));
    suggestion.action += (suggestion.action.empty() ? "" : "; ") + action;
    // Later edits have their reasons in a program that the reader does not see.
    if (edit == attempt.edits.front() && std::abs(edit->reason.weight) >= kWorthMentioning) {
      suggestion.evidence = edit->reason_text(pieces_.context().symbols);
    }
  }
  return suggestion;
}

}  // namespace hexane::analysis::mending
