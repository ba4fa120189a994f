#include "solver/invariants/parallel_probes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <iterator>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "solver/proof/proof.hpp"

namespace hexane::solver {

ParallelProbes::ParallelProbes(ImplicationGraph& graph)
    : graph_(graph),
      nogoods_(graph.nogoods().permanent_nogoods()),
      first_membership_(2 * std::size_t{graph.assignment().variable_count()}, kNone),
      holds_(first_membership_.size()),
      is_waiting_(first_membership_.size()),
      is_scheduled_(nogoods_.size()) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> occurrences;
  for (std::uint32_t index = 0; index < nogoods_.size(); ++index) {
    for (const Literal literal : nogood(index)) {
      occurrences.emplace_back(literal.index(), index);
    }
  }
  nogoods_with_ = {holds_.size(), occurrences};
  for (const Literal literal : graph.assignment().trail()) {
    holds(literal) = ~Lanes{0};
  }
  for (const std::vector<Literal>& group : graph.weights().exclusions(graph.assignment())) {
    add_exclusion(group);
    summarise_last_exclusion();
  }
}

void ParallelProbes::add_exclusion(Literals group) {
  std::vector<Literal>& literals = exclusions_.emplace_back().literals;
  literals.assign(group.begin(), group.end());
  std::ranges::sort(literals);
  std::ranges::for_each(group, [&](Literal literal) { join_last_exclusion(literal); });
  is_scheduled_.push_back(false);
}

void ParallelProbes::join_last_exclusion(Literal literal) {
  const auto entry = static_cast<std::uint32_t>(memberships_.size());
  memberships_.push_back({static_cast<std::uint32_t>(exclusions_.size() - 1),
                          std::exchange(first_membership_[literal.index()], entry)});
}

void ParallelProbes::summarise_last_exclusion() {
  Exclusion& exclusion = exclusions_.back();
  std::map<Literal, std::size_t> cause_counts;
  for (const Literal member : exclusion.literals) {
    for (const Literal other : graph_.nogoods().binary_partners(member)) {
      ++cause_counts[~other];
    }
  }
  for (const auto& [literal, count] : cause_counts) {
    if (count < 2) {
      continue;
    }
    const auto is_member = [&](Literal one) { return std::ranges::binary_search(exclusion.literals, one); };
    for (Cases& cases : splits_of(literal)) {
      if (std::ranges::all_of(cases, is_member)) {
        exclusion.summaries.push_back({literal, std::move(cases)});
        join_last_exclusion(literal);
      }
    }
  }
}

bool ParallelProbes::propagate_exclusion(Literals group) {
  std::vector<std::vector<Cases>> splits;
  std::ranges::for_each(group, [&](Literal literal) { splits.push_back({{literal}}); });
  return splits_succeed(std::move(splits), group, 1);
}

bool ParallelProbes::prove_exclusion(Literals group) {
  constexpr int kWaves = 4;
  std::vector<std::vector<Cases>> splits;
  std::ranges::for_each(group, [&](Literal literal) { splits.push_back(splits_of(literal)); });
  return splits_succeed(std::move(splits), group, kWaves);
}

ProofStep ParallelProbes::write_exclusion(Literals group, Proof& proof, std::vector<ProofStep>& aids) {
  for (const auto& [summary, excluded] : std::exchange(newly_used_summaries_, {})) {
    for (const Literal literal : excluded) {
      aids.push_back(proof.lemma(std::array{summary, literal}));
    }
  }
  std::vector<WeightedLiteral> terms;
  Derivation why;
  for (std::size_t member = 0; member < group.size(); ++member) {
    terms.push_back({group[member], 1});
    for (const Literal assumed : last_splits_[member]) {
      if (assumed != group[member]) {
        why.cases.push_back({.one = group[member], .other = assumed});
      }
    }
    why.cases.push_back({group[member]});
  }
  return proof.inequality(kTrue, terms, 1, why);
}

// Any nogood with the literal gives cases. In the one from its rules, each case implies it, but so it is in
// a few others. The likeliest comes last.
std::vector<ParallelProbes::Cases> ParallelProbes::splits_of(Literal literal) {
  const Literals partners = graph_.nogoods().binary_partners(~literal);
  std::vector<Literal> causes(partners.begin(), partners.end());
  std::ranges::sort(causes);
  effort_ += causes.size() + nogoods_with_[literal.index()].size();
  const auto is_open = [&](Literal other) { return other != literal && holds(other) == 0; };
  const auto is_stray = [&](Literal other) {
    return is_open(other) && !std::ranges::binary_search(causes, ~other);
  };
  std::vector<Cases> splits{{literal}};
  for (const std::uint32_t index : nogoods_with_[literal.index()]) {
    if (std::ranges::none_of(nogood(index), is_stray)) {
      Cases& cases = splits.emplace_back();
      std::ranges::copy_if(nogood(index), std::back_inserter(cases), is_open);
      std::ranges::transform(cases, cases.begin(), std::bit_not<>());
      std::ranges::sort(cases);
    }
  }
  std::ranges::stable_sort(splits, {}, &Cases::size);
  return splits;
}

// Each member needs one of its splits to succeed in all cases.
bool ParallelProbes::splits_succeed(std::vector<std::vector<Cases>> splits, Literals group, int waves) {
  std::vector<std::uint32_t> open(group.size());
  std::iota(open.begin(), open.end(), 0);
  std::vector<Probe> probes;
  last_splits_.resize(group.size());
  const auto take_next_split = [&](std::uint32_t member) {
    std::ranges::for_each(splits[member].back(),
                          [&](Literal assumed) { probes.push_back({member, assumed}); });
    last_splits_[member] = std::move(splits[member].back());
    splits[member].pop_back();
  };
  while (!open.empty() || !probes.empty()) {
    for (; !open.empty() && probes.size() < kLanes; open.pop_back()) {
      take_next_split(open.back());
    }
    const auto batch = std::span(probes).first(std::min(probes.size(), kLanes));
    std::set<std::uint32_t> failed;
    for (Lanes lanes = run(batch, group, waves); lanes != 0; lanes &= lanes - 1) {
      failed.insert(batch[static_cast<std::size_t>(std::countr_zero(lanes))].member);
    }
    if (std::ranges::any_of(failed, [&](std::uint32_t member) { return splits[member].empty(); })) {
      return false;
    }
    probes.erase(probes.begin(), probes.begin() + std::ssize(batch));
    std::erase_if(probes, [&](const Probe& probe) { return failed.contains(probe.member); });
    std::ranges::for_each(failed, take_next_split);
  }
  return true;
}

// It goes in a few waves and not to the fixpoint, which in a plan could reach from its start to its end.
ParallelProbes::Lanes ParallelProbes::run(std::span<const Probe> probes, Literals group, int waves) {
  std::vector<Lanes> own_lanes(group.size());
  open_ = 0;
  for (std::size_t position = 0; position < probes.size(); ++position) {
    const Lanes lane = Lanes{1} << position;
    open_ |= lane;
    own_lanes[probes[position].member] |= lane;
    assign(group[probes[position].member], lane);
    assign(probes[position].assumed, lane);
  }
  const auto unsettled = [&] {
    Lanes succeeded = open_;
    for (std::size_t member = 0; member < group.size(); ++member) {
      succeeded &= own_lanes[member] | holds(~group[member]);
    }
    effort_ += group.size();
    return open_ & ~succeeded;
  };
  for (int wave = 0; wave < waves && unsettled() != 0; ++wave) {
    propagate_binary_nogoods();
    for (const std::uint32_t constraint : std::exchange(scheduled_, {})) {
      is_scheduled_[constraint] = false;
      if (constraint < nogoods_.size()) {
        propagate_nogood(nogood(constraint));
      } else {
        propagate_at_most_one(exclusions_[constraint - nogoods_.size()]);
      }
    }
  }
  const Lanes failed = unsettled();
  undo();
  return failed;
}

void ParallelProbes::assign(Literal literal, Lanes lanes) {
  open_ &= ~(lanes & holds(~literal));
  if (const Lanes gained = lanes & open_ & ~holds(literal); gained != 0) {
    holds(literal) |= gained;
    if (!is_waiting_[literal.index()]) {
      is_waiting_[literal.index()] = true;
      trail_.push_back(literal);
    }
  }
}

// The longer constraints wait for the end of the wave, so that each is read once.
void ParallelProbes::propagate_binary_nogoods() {
  while (propagated_ < trail_.size()) {
    const Literal literal = trail_[propagated_++];
    is_waiting_[literal.index()] = false;
    const Literals partners = graph_.nogoods().binary_partners(literal);
    for (const Literal other : partners) {
      assign(~other, holds(literal));
    }
    for (const std::uint32_t index : nogoods_with_[literal.index()]) {
      schedule(index);
    }
    for (std::uint32_t entry = first_membership_[literal.index()]; entry != kNone;
         entry = memberships_[entry].next) {
      schedule(static_cast<std::uint32_t>(nogoods_.size()) + memberships_[entry].exclusion);
    }
    effort_ += 1 + partners.size() + nogoods_with_[literal.index()].size();
  }
}

void ParallelProbes::schedule(std::uint32_t constraint) {
  if (!is_scheduled_[constraint]) {
    is_scheduled_[constraint] = true;
    scheduled_.push_back(constraint);
  }
}

void ParallelProbes::propagate_nogood(Literals literals) {
  Lanes one_missing = 0;
  Lanes two_missing = ~open_;
  for (const Literal literal : literals) {
    ++effort_;
    two_missing |= one_missing & ~holds(literal);
    one_missing |= ~holds(literal);
    if (~two_missing == 0) {
      return;
    }
  }
  open_ &= one_missing;
  for (const Literal literal : literals) {
    assign(~literal, ~two_missing & ~holds(literal));
  }
}

void ParallelProbes::propagate_at_most_one(Exclusion& exclusion) {
  Lanes one_holds = 0;
  for (const Literal literal : exclusion.literals) {
    open_ &= ~(one_holds & holds(literal));
    one_holds |= holds(literal);
  }
  for (const Literal literal : exclusion.literals) {
    assign(~literal, one_holds & ~holds(literal));
  }
  effort_ += exclusion.literals.size() + exclusion.summaries.size();
  for (auto& [summary, cases, is_used] : exclusion.summaries) {
    if (const Lanes lanes = holds(summary) & open_ & ~one_holds; lanes != 0) {
      std::vector<Literal> others;
      std::ranges::set_difference(exclusion.literals, cases, std::back_inserter(others));
      std::ranges::for_each(others, [&](Literal literal) { assign(~literal, lanes); });
      effort_ += exclusion.literals.size();
      if (!std::exchange(is_used, true)) {
        newly_used_summaries_.emplace_back(summary, std::move(others));
      }
    }
  }
}

void ParallelProbes::undo() {
  for (const Literal literal : trail_) {
    holds(literal) = 0;
    is_waiting_[literal.index()] = false;
  }
  trail_.clear();
  propagated_ = 0;
}

}  // namespace hexane::solver
