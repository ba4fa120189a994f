#include "solver/search/local_search.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace hexane::solver {

void LocalSearch::reset(const Assignment& start) {
  start_ = &start;
  std::ranges::for_each(variables_, [&](Variable variable) { numbers_[variable] = kUnused; });
  numbers_.resize(start.variable_count(), kUnused);
  variables_.clear();
  values_.clear();
  nogoods_.clear();
  states_.clear();
  cost_ = hard_violations_ = 0;
}

void LocalSearch::add(Literals nogood, bool is_hard) {
  const auto is_fixed = [&](Literal literal) { return start_->level(literal) <= kInputLevel; };
  if (std::ranges::any_of(nogood,
                          [&](Literal literal) { return is_fixed(literal) && start_->is_false(literal); })) {
    return;
  }
  scratch_.clear();
  NogoodState state{0, is_hard ? kHardWeight : 1};
  for (const Literal literal : nogood) {
    if (is_fixed(literal)) {
      continue;
    }
    std::uint32_t& number = numbers_[literal.variable()];
    if (number == kUnused) {
      number = static_cast<std::uint32_t>(variables_.size());
      variables_.push_back(literal.variable());
      values_.push_back(start_->is_true(Literal::positive(literal.variable())) ? 1 : 0);
    }
    scratch_.emplace_back(number, literal.is_positive());
    state.false_literals += start_->is_false(literal) ? 1U : 0U;
  }
  // The start is a solution, so a hard nogood that it violates is not one.
  if (!scratch_.empty() && (!is_hard || state.false_literals > 0)) {
    nogoods_.push_back(scratch_);
    states_.push_back(state);
    cost_ += state.false_literals == 0 ? 1 : 0;
  }
}

void LocalSearch::prepare() {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> occurrences;
  std::vector<std::pair<std::uint32_t, Literal>> excluded;
  for (std::uint32_t index = 0; index < nogoods_.size(); ++index) {
    const Literals nogood = nogoods_[index];
    std::ranges::for_each(nogood, [&](Literal literal) { occurrences.emplace_back(literal.index(), index); });
    if (nogood.size() == 2 && states_[index].weight == kHardWeight) {
      excluded.insert(excluded.end(), {{nogood[0].index(), nogood[1]}, {nogood[1].index(), nogood[0]}});
    }
  }
  occurrences_ = {2 * variables_.size(), occurrences};
  excluded_ = {2 * variables_.size(), excluded};
}

void LocalSearch::flip(Variable variable) {
  const Literal lost(variable, values_[variable] != 0);
  values_[variable] ^= 1U;
  std::int64_t cost = 0;
  std::int64_t hard = 0;
  for (const std::uint32_t index : occurrences_[lost.index()]) {
    const std::int64_t weight = states_[index].false_literals++ == 0 ? states_[index].weight : 0;
    cost -= weight;
    hard -= weight == kHardWeight ? 1 : 0;
  }
  for (const std::uint32_t index : occurrences_[(~lost).index()]) {
    const std::int64_t weight = --states_[index].false_literals == 0 ? states_[index].weight : 0;
    cost += weight;
    hard += weight == kHardWeight ? 1 : 0;
  }
  cost_ += cost;
  hard_violations_ += hard;
}

void LocalSearch::move(Variable variable) {
  move_.assign(1, variable);
  flip(variable);
  for (const Literal other : excluded_[Literal(variable, values_[variable] != 0).index()]) {
    if (holds(other)) {
      move_.push_back(other.variable());
      flip(other.variable());
    }
  }
}

std::int64_t LocalSearch::try_move(Variable variable) {
  move(variable);
  const std::int64_t cost = cost_;
  std::ranges::for_each(move_, [&](Variable moved) { flip(moved); });
  return cost;
}

// A hard one if there is any.
std::optional<std::uint32_t> LocalSearch::pick_violated() {
  auto index = static_cast<std::uint32_t>(random_() % states_.size());
  for (std::size_t tried = 0; tried < states_.size();
       ++tried, index = index + 1 == states_.size() ? 0 : index + 1) {
    if (states_[index].false_literals == 0 &&
        (hard_violations_ == 0 || states_[index].weight == kHardWeight)) {
      return index;
    }
  }
  return std::nullopt;
}

std::vector<Literal> LocalSearch::improve() {
  constexpr std::size_t kMoves = 100;
  constexpr std::size_t kTabuMoves = 4;
  constexpr std::int64_t kMaxWorsening = 2;
  std::vector<Literal> best;
  if (cost_ == 0) {
    return best;
  }
  prepare();
  std::int64_t best_cost = cost_;
  std::vector<std::size_t> free_from(variables_.size());
  for (std::size_t turn = 0; turn < kMoves && cost_ > 0; ++turn) {
    std::optional<Variable> choice;
    std::int64_t lowest =
        hard_violations_ > 0 ? std::numeric_limits<std::int64_t>::max() : cost_ + kMaxWorsening + 1;
    for (const Literal literal : nogoods_[pick_violated().value()]) {
      if (const std::int64_t cost =
              free_from[literal.variable()] <= turn ? try_move(literal.variable()) : lowest;
          cost < lowest) {
        lowest = cost;
        choice = literal.variable();
      }
    }
    if (!choice) {
      continue;
    }
    move(*choice);
    std::ranges::for_each(move_, [&](Variable moved) { free_from[moved] = turn + 1 + kTabuMoves; });
    if (hard_violations_ == 0 && cost_ < best_cost) {
      best_cost = cost_;
      best.clear();
      std::ranges::for_each(
          variables_, [&](Variable variable) { best.emplace_back(variable, values_[best.size()] != 0); });
    }
  }
  return best;
}

bool LocalSearch::improve_solution(Solver& solver, Literals inputs) {
  const std::vector<Literal> preferred = improve();
  if (preferred.empty()) {
    return false;
  }
  solver.solve_preferring(inputs, preferred, 1);
  return std::ranges::all_of(preferred,
                             [&](Literal literal) { return solver.assignment().is_true(literal); });
}

}  // namespace hexane::solver
