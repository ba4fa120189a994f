#include "solver/counting/cliques.hpp"

#include <algorithm>
#include <bit>
#include <functional>

namespace hexane::solver {

void Cliques::rank_candidates() {
  std::vector<std::pair<std::uint32_t, Literal>> by_length;
  constexpr std::uint32_t kLongest = 1023;
  for (std::uint32_t index = 0; index < demands_.size(); ++index) {
    if (demands_[index] > 0) {
      by_length.emplace_back(kLongest - std::min(demands_[index], kLongest), Literal::from_index(index));
    }
  }
  const JaggedArray<Literal> sorted(kLongest, by_length);
  ranks_.assign(demands_.size(), kNoRank);
  for (std::uint32_t length = 0; length < sorted.size(); ++length) {
    for (const Literal literal : sorted[length]) {
      ranks_[literal.index()] = static_cast<Rank>(candidates_.size());
      candidates_.push_back(literal);
    }
  }
  rivals_.resize(candidates_.size());
  memberships_.resize(candidates_.size());
  impliers_.assign(candidates_.size(), kNoRank);
  originals_.assign(candidates_.size(), kNoRank);
  work_.spend(demands_.size() + 8 * candidates_.size());
}

const std::vector<Cliques::Rank>& Cliques::rivals_of(Rank rank) {
  std::optional<std::vector<Rank>>& known = rivals_[rank];
  if (known) {
    return *known;
  }
  std::vector<Rank>& rivals = known.emplace();
  ++probed_;
  probes_.suppose(candidates_[rank], [&](Literals implied) {
    for (const Literal literal : implied) {
      if (const Rank rival = ranks_[(~literal).index()]; rival != kNoRank) {
        rivals.push_back(rival);
      }
      if (const Rank other = ranks_[literal.index()]; other != kNoRank && impliers_[rank] == other) {
        originals_[rank] = original_of(other);
      } else if (other != kNoRank && impliers_[other] == kNoRank) {
        impliers_[other] = rank;
      }
    }
  });
  std::ranges::sort(rivals);
  work_.spend(rivals.size() * static_cast<std::size_t>(std::bit_width(rivals.size())));
  return rivals;
}

bool Cliques::is_copy(Rank rank) {
  rivals_of(rank);
  return originals_[rank] != kNoRank;
}

// Literals of one kind have ranks next to each other. One that does not propagate back would shut out the
// rest of the group, so it waits.
Cliques::Rank Cliques::choose_next(std::vector<Rank>& open, Rank first, Rank last) {
  constexpr std::size_t kLookedAt = 64;
  std::size_t position = static_cast<std::size_t>(std::ranges::upper_bound(open, last) - open.begin());
  Rank next = kNoRank;
  for (std::size_t looks = 0; looks < std::min(kLookedAt, open.size());) {
    position %= open.size();
    if (is_copy(open[position])) {
      open.erase(open.begin() + static_cast<std::ptrdiff_t>(position));
      continue;
    }
    next = open[position++];
    if (std::ranges::binary_search(rivals_of(next), first)) {
      break;
    }
    ++looks;
    work_.spend(8);
  }
  return next;
}

std::vector<Cliques::Rank> Cliques::grow(Rank first, Rank second) {
  std::vector<Rank> members{first};
  std::vector<Rank> open = rivals_of(first);
  std::vector<Rank> common;
  for (Rank next = second; next != kNoRank && work_.is_left(); next = choose_next(open, first, next)) {
    const std::vector<Rank>& rivals = rivals_of(next);
    members.push_back(next);
    common.clear();
    std::ranges::set_intersection(open, rivals, std::back_inserter(common));
    work_.spend(open.size() + rivals.size() + 8);
    open.swap(common);
  }
  return members;
}

void Cliques::add_group(const std::vector<Rank>& members) {
  std::ranges::for_each(members, [&](Rank member) { memberships_[member].push_back(groups_.size()); });
  groups_.push_back(members);
  work_.spend(8 * members.size());
}

JaggedArray<Literal> Cliques::find(std::uint64_t affordable) {
  rank_candidates();
  for (std::uint32_t group = 0; group < known_.size(); ++group) {
    std::vector<Rank> members;
    std::ranges::for_each(known_[group],
                          [&](Literal literal) { members.push_back(ranks_[literal.index()]); });
    std::erase(members, kNoRank);
    add_group(members);
  }
  // The auxiliary atoms of a chain are in very many groups, which all say the same.
  constexpr std::size_t kEnoughGroups = 8;
  const auto has_enough = [&](Rank rank) { return memberships_[rank].size() >= kEnoughGroups; };
  JaggedArray<Literal> found;
  // By rank: the last literal that it was seen to share a group with.
  std::vector<Rank> partners(candidates_.size(), kNoRank);
  const std::uint64_t start = work_.spent();
  for (Rank first = 0; first < candidates_.size(); ++first) {
    if (!work_.is_left(2) && probed_ > 0 &&
        (work_.spent() - start) / probed_ < affordable / candidates_.size()) {
      work_.extend_to(2 * (start + affordable));
    }
    if (!work_.is_left(2)) {
      work_.cut_short();
      break;
    }
    std::size_t seen_groups = 0;
    for (const Rank second : is_copy(first) ? std::span<const Rank>() : rivals_of(first)) {
      for (; seen_groups < memberships_[first].size(); ++seen_groups) {
        const std::span<const Rank> members = groups_[memberships_[first][seen_groups]];
        std::ranges::for_each(members, [&](Rank member) { partners[member] = first; });
        work_.spend(members.size());
      }
      if (second < first || partners[second] == first || has_enough(first) || has_enough(second) ||
          !work_.is_left() || is_copy(second)) {
        continue;
      }
      if (const std::vector<Rank> members = grow(first, second); members.size() > 2) {
        add_group(members);
        std::vector<Literal> literals;
        std::ranges::for_each(members, [&](Rank member) { literals.push_back(candidates_[member]); });
        found.push_back(literals);
      }
    }
  }
  return found;
}

bool Cliques::have_group(Literal one, Literal other) const {
  if (ranks_[one.index()] == kNoRank || ranks_[other.index()] == kNoRank) {
    return false;
  }
  const std::vector<std::uint32_t>& groups = memberships_[original_of(ranks_[other.index()])];
  return std::ranges::any_of(memberships_[original_of(ranks_[one.index()])],
                             [&](std::uint32_t group) { return std::ranges::binary_search(groups, group); });
}

// A member that has become false since is a condition itself.
std::vector<Literal> Cliques::conditions_of(Literals group) {
  std::vector<Literal> conditions;
  for (std::size_t position = 0; position + 1 < group.size(); ++position) {
    std::vector<Literal> excluded;
    std::ranges::transform(group.subspan(position + 1), std::back_inserter(excluded), std::bit_not<>());
    probes_.suppose(group[position], [&](Literals /*implied*/) {
      std::ranges::copy_if(probes_.causes_of(excluded, kInputLevel + 1), std::back_inserter(conditions),
                           [&](Literal cause) { return cause != group[position]; });
    });
    if (assignment_.is_false(group[position])) {
      conditions.push_back(~group[position]);
    } else if (assignment_.is_true(group[position])) {
      conditions.insert(conditions.end(), excluded.begin(), excluded.end());
    }
  }
  std::ranges::sort(conditions);
  conditions.erase(std::ranges::unique(conditions).begin(), conditions.end());
  return conditions;
}

}  // namespace hexane::solver
