#include "analysis/suggestions/trial_queue.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

namespace hexane::analysis {

namespace {

// In propagations, of which the solver does some ten million in a second.
constexpr std::uint64_t kLeastFirstEffort = 500'000;
constexpr std::uint64_t kPatienceAfterFind = 100'000'000;
constexpr std::uint64_t kPatienceWithoutFind = 400'000'000;
constexpr std::uint64_t kPatienceWithFallback = 30'000'000;
constexpr std::uint64_t kPatienceInSolves = 30;
constexpr std::uint64_t kLittlePatience = 20;
constexpr std::uint64_t kGrowthOfEffort = 2;
constexpr double kCostOfDoubling = 0.6;
constexpr std::uint64_t kFewRules = 50;
constexpr std::size_t kMaxCandidates = 400;

std::vector<Symbol> atoms_of(const std::vector<DomainAtom>& facts) {
  std::vector<Symbol> atoms;
  std::ranges::transform(facts, std::back_inserter(atoms), &DomainAtom::atom);
  return atoms;
}

}  // namespace

TrialQueue::TrialQueue(Trials& trials, grounder::SymbolTable& symbols, std::uint64_t wanted, OnFound on_found)
    : trials_(trials),
      symbols_(symbols),
      unit_(std::max(kLeastFirstEffort, trials.spent())),
      usual_size_(trials.last_size()),
      usually_idle_(trials.last_idle()),
      wanted_(wanted),
      on_found_(std::move(on_found)) {}

double TrialQueue::priority(const Entry& entry) const {
  const double doublings = std::log2(1 + static_cast<double>(entry.spent) / static_cast<double>(unit_));
  const bool has_value = entry.search && entry.search->best();
  return entry.candidate.score - (entry.works || has_value ? 0 : kCostOfDoubling * doublings);
}

/// One suggestion for a fact is enough, unless a likelier one was slower to be proved.
bool TrialQueue::repeats_reported(const Candidate& candidate) const {
  const Edit& edit = candidate.edit;
  return std::ranges::any_of(reported_, [&, score = candidate.score](const Candidate& reported) {
    const Edit& other = reported.edit;
    return (!edit.remove.empty() && atoms_of(edit.remove) == atoms_of(other.remove)) ||
           (!edit.add.empty() && edit.add == other.add &&
            (!edit.remove.empty() || other.remove.empty() || score < reported.score)) ||
           (edit.rule && other.rule && edit.rule->location == other.rule->location);
  });
}

void TrialQueue::run(std::vector<Candidate> candidates, Patience patience) {
  std::ranges::stable_sort(candidates, std::greater<>(), &Candidate::score);
  std::set<std::tuple<std::vector<Symbol>, std::vector<Symbol>, std::int64_t>> seen;
  std::size_t count = 0;
  for (Candidate& candidate : candidates) {
    const Edit& edit = candidate.edit;
    const std::int64_t open_position = candidate.number ? std::int64_t{candidate.number->position} : -1;
    if (edit.constant || edit.rule || !edit.draft.empty() ||
        seen.emplace(edit.add, atoms_of(edit.remove), open_position).second) {
      const bool has_room = !edit.draft.empty() || ++count <= kMaxCandidates;
      is_complete_ = is_complete_ && has_room;
      if (has_room || candidate.score < Candidate::kVacuous || edit.rule) {
        Entry& entry =
            entries_.emplace(candidate.score, Entry{candidate, {}, unit_, 0, candidate.is_known_to_work})
                ->second;
        if (candidate.number) {
          entry.search.emplace(candidate.number->start, candidate.number->lowest, candidate.number->scale);
        }
      }
    }
  }
  const std::uint64_t start = trials_.spent();
  while (!entries_.empty() && reported_.size() < wanted_) {
    const std::uint64_t without_find = has_fallback_ ? kPatienceWithFallback : kPatienceWithoutFind;
    const std::uint64_t usual = (has_found_ ? kPatienceAfterFind : without_find) + kPatienceInSolves * unit_;
    if (trials_.spent() - start >
        usual / (has_found_ && patience == Patience::kLittle ? kLittlePatience : 1)) {
      is_complete_ = false;
      break;
    }
    try_next();
  }
  flush();
}

void TrialQueue::try_next() {
  // It stays in the queue meanwhile, in case of an interruption.
  Entry& entry = entries_.begin()->second;
  if (entry.works || repeats_reported(entry.candidate)) {
    report(entry.candidate);
    entries_.erase(entries_.begin());
    return;
  }
  const std::uint64_t before = trials_.spent();
  const Trials::Verdict verdict = entry.search ? try_next_number(entry) : try_once(entry);
  entry.spent += trials_.spent() - before;
  entry.works = verdict == Trials::Verdict::kWorks;
  has_found_ = has_found_ || entry.works;
  auto node = entries_.extract(entries_.begin());
  if (verdict != Trials::Verdict::kFails) {
    node.key() = priority(node.mapped());
    entries_.insert(entries_.lower_bound(node.key()), std::move(node));
  }
}

Trials::Verdict TrialQueue::try_once(Entry& entry) {
  Candidate& candidate = entry.candidate;
  const Trials::Verdict verdict = trials_.attempt(candidate.edit, entry.effort);
  entry.effort *= kGrowthOfEffort;
  judge_vacuity(candidate);
  return verdict;
}

void TrialQueue::judge_vacuity(Candidate& candidate) const {
  const Edit& edit = candidate.edit;
  const bool only_removes = edit.add.empty() && !edit.remove.empty();
  const bool is_mostly_gone = 4 * trials_.last_size() + kFewRules < usual_size_;
  if (only_removes && is_mostly_gone) {
    candidate.score = std::min(candidate.score, Candidate::kVacuous);
  }
  const std::vector<bool>& is_idle = trials_.last_idle();
  for (std::size_t slot = 0; slot < std::min(is_idle.size(), edit.draft.size()); ++slot) {
    const bool is_edited =
        slot >= usually_idle_.size() || edit.draft[slot] != trials_.pieces().written()[slot];
    if (is_idle[slot] && (is_edited || !usually_idle_[slot])) {
      // Such edits keep their order among themselves.
      candidate.score = std::min(candidate.score, Candidate::kDroppedRule - 0.5 + candidate.score / 100);
      return;
    }
  }
}

Trials::Verdict TrialQueue::try_next_number(Entry& entry) {
  NumberSearch& search = entry.search.value();
  Candidate trial = entry.candidate;
  if (const std::optional<std::int64_t> value = search.next()) {
    set_number(trial, *value);
    const Trials::Verdict verdict = trials_.attempt(trial.edit, entry.effort);
    search.record(*value, verdict, trials_.last_size());
    entry.candidate = verdict == Trials::Verdict::kWorks ? trial : entry.candidate;
    return Trials::Verdict::kUndecided;
  }
  if (!search.best()) {
    entry.effort *= kGrowthOfEffort;
    return search.try_again() ? Trials::Verdict::kUndecided : Trials::Verdict::kFails;
  }
  if (const std::optional<std::int64_t> refuted = search.refuted_neighbour();
      refuted && trial.evidence.empty()) {
    entry.candidate.evidence = std::to_string(*refuted) +
                               (*refuted < *search.best() ? " is still too small" : " is still too large");
  }
  return Trials::Verdict::kWorks;
}

void TrialQueue::set_number(Candidate& candidate, std::int64_t value) {
  if (candidate.edit.constant) {
    candidate.edit.constant->value = value;
    return;
  }
  AtomPattern fact = AtomPattern::of(candidate.edit.add[0], symbols_);
  fact.arguments[candidate.number.value().position] = symbols_.integer(value);
  candidate.edit.add[0] = symbols_.atom(fact.predicate, fact.arguments);
}

void TrialQueue::report(const Candidate& candidate) {
  if (reported_.size() < wanted_ && !repeats_reported(candidate)) {
    reported_.push_back(candidate);
    on_found_(candidate);
  }
}

void TrialQueue::flush() {
  for (const auto& [score, entry] : std::exchange(entries_, {})) {
    if (entry.works || (entry.search && entry.search->best())) {
      report(entry.candidate);
    }
  }
}

}  // namespace hexane::analysis
