#include "solver/preprocess/stairs.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <iterator>
#include <utility>

#include "solver/definitions.hpp"
#include "solver/proof/proof.hpp"

namespace hexane::solver {

namespace {

template <typename Members>
std::size_t count_tiers(const Members& sorted) {
  std::size_t count = 0;
  Weight last = 0;
  for (const auto& member : sorted) {
    count += std::exchange(last, member.term.weight) != member.term.weight ? 1U : 0U;
  }
  return count;
}

}  // namespace

std::size_t Stairs::fewest_tiers() const {
  return solver_.options().techniques.threshold<std::size_t>(3, 2);
}

void Stairs::note_exclusion(Literals group) {
  if (group.size() >= fewest_tiers()) {
    groups_.push_back(group);
  }
}

std::optional<Stairs::Equality> Stairs::rewrite(std::vector<WeightedLiteral>& terms) {
  const auto differ = [](const WeightedLiteral& a, const WeightedLiteral& b) { return a.weight != b.weight; };
  if (groups_.size() == 0 || std::ranges::adjacent_find(terms, differ) == terms.end()) {
    return std::nullopt;
  }
  index_new_groups();
  // A literal that is in the sum twice would not exclude itself.
  LinearSum sum(terms, solver_.assignment());
  const std::size_t size = sum.terms.size();
  Equality equality;
  for (std::vector<Member>& pick : find_picks(sum.terms)) {
    // A better pick may have taken some of its terms.
    std::erase_if(pick, [&](const Member& member) { return sum.terms[member.position].weight == 0; });
    if (count_tiers(pick) >= fewest_tiers()) {
      replace(pick, sum.terms, equality);
    }
  }
  if (sum.terms.size() == size) {
    return std::nullopt;
  }
  solver_.options().techniques.note_act(&Techniques::stairs);
  terms = std::move(sum.terms);
  terms.push_back({kTrue, sum.constant});
  std::erase_if(terms, [](const WeightedLiteral& term) { return term.weight == 0; });
  return equality;
}

void Stairs::index_new_groups() {
  first_membership_.resize(solver_.assignment().variable_count(), kNone);
  for (; indexed_groups_ < groups_.size(); ++indexed_groups_) {
    for (const Literal literal : groups_[indexed_groups_]) {
      std::uint32_t& first = first_membership_[literal.variable()];
      // Equivalent literals put one variable into a group twice.
      if (first == kNone || memberships_[first].group != indexed_groups_) {
        memberships_.push_back({literal, indexed_groups_, first});
        first = static_cast<std::uint32_t>(memberships_.size() - 1);
      }
    }
  }
}

// A pick has the terms of one group and one sign, the heaviest first. Those with most tiers come first.
std::vector<std::vector<Stairs::Member>> Stairs::find_picks(std::span<const WeightedLiteral> terms) const {
  std::map<std::pair<std::uint32_t, bool>, std::vector<Member>> by_group;
  for (std::size_t position = 0; position < terms.size(); ++position) {
    const auto [literal, weight] = terms[position];
    for (std::uint32_t entry = first_membership_[literal.variable()]; entry != kNone;
         entry = memberships_[entry].next) {
      const Membership& membership = memberships_[entry];
      const WeightedLiteral term{membership.literal, membership.literal == literal ? weight : -weight};
      by_group[{membership.group, term.weight > 0}].push_back({term, position});
    }
  }
  std::vector<std::vector<Member>> picks;
  for (auto& [group, pick] : by_group) {
    if (pick.size() >= fewest_tiers()) {
      std::ranges::stable_sort(pick, std::greater<>(),
                               [](const Member& member) { return std::abs(member.term.weight); });
      picks.push_back(std::move(pick));
    }
  }
  std::ranges::stable_sort(picks, std::greater<>(), count_tiers<std::vector<Member>>);
  return picks;
}

void Stairs::replace(std::span<const Member> pick, std::vector<WeightedLiteral>& terms, Equality& equality) {
  Flight flight;
  std::vector<Weight> heights;
  Weight constant = 0;
  for (const auto& [term, position] : pick) {
    if (heights.empty() || heights.back() != term.weight) {
      heights.push_back(term.weight);
      flight.emplace_back();
    }
    flight.back().push_back(term.literal);
    constant += terms[position].literal == term.literal ? 0 : terms[position].weight;
    terms[position].weight = 0;
  }
  heights.push_back(0);
  const std::vector<Tier>& tiers = tiers_of(flight);
  for (std::size_t tier = 0; tier < tiers.size(); ++tier) {
    assert(std::abs(heights[tier]) > std::abs(heights[tier + 1]));
    const auto [literal, is_no_more, is_no_less] = tiers[tier];
    terms.push_back({literal, heights[tier] - heights[tier + 1]});
    if (is_no_more != ProofStep::kNone) {
      equality.is_no_more.push_back({heights[tier] > 0 ? is_no_more : is_no_less, std::abs(heights[tier])});
      equality.is_no_less.push_back({heights[tier] > 0 ? is_no_less : is_no_more, std::abs(heights[tier])});
    }
  }
  terms.push_back({kTrue, constant});
}

const std::vector<Stairs::Tier>& Stairs::tiers_of(const Flight& flight) {
  const auto [entry, is_new] = tiers_.try_emplace(flight);
  std::vector<Tier>& tiers = entry->second;
  for (std::size_t tier = 0; is_new && tier < flight.size(); ++tier) {
    std::vector<Literal> none_holds;
    std::ranges::transform(flight[tier], std::back_inserter(none_holds), std::bit_not<>());
    if (tier > 0) {
      const Literal higher = tiers.back().literal;
      none_holds.push_back(~higher);
      std::ranges::for_each(flight[tier], [&](Literal lower) { solver_.add_nogood({lower, higher}); });
    }
    tiers.push_back(none_holds.size() == 1 ? Tier{~none_holds.front()} : add_tier(std::move(none_holds)));
  }
  return tiers;
}

Stairs::Tier Stairs::add_tier(std::vector<Literal> none_holds) {
  Tier tier{solver_.add_variable()};
  define_conjunction(solver_, ~tier.literal, none_holds);
  if (Proof* proof = solver_.proof()) {
    none_holds.push_back(tier.literal);
    tier.is_no_more = proof->lemma(none_holds);
    std::ranges::transform(none_holds, none_holds.begin(), std::bit_not<>());
    tier.is_no_less = proof->make_idle(proof->at_most_one(none_holds));
  }
  return tier;
}

}  // namespace hexane::solver
