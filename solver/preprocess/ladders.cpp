#include "solver/preprocess/ladders.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace hexane::solver {

void Ladders::add(std::span<const Problem::Threshold> thresholds, Solver& solver) {
  const LinearSum sum(thresholds.front().terms, solver.assignment());
  Ladder ladder{.terms = sum.terms, .most = sum.span()};
  for (const Problem::Threshold& threshold : thresholds) {
    const Weight bound = threshold.bound - sum.constant;
    if (bound <= 0 || bound > ladder.most) {
      solver.add_nogood({threshold.output.with_sign(bound > 0)});
    } else {
      ladder.rungs.push_back({threshold.output, bound});
    }
  }
  if (ladder.rungs.empty()) {
    return;
  }
  std::ranges::stable_sort(ladder.rungs, {}, &WeightedLiteral::weight);
  std::vector<WeightedLiteral> at_most = sum.terms;
  std::vector<WeightedLiteral> at_least = sum.terms;
  std::ranges::for_each(at_least, [](WeightedLiteral& term) { term.weight = -term.weight; });
  for (std::size_t i = 0; i < ladder.rungs.size(); ++i) {
    const auto [rung, bound] = ladder.rungs[i];
    const WeightedLiteral below = i == 0 ? WeightedLiteral{kTrue, 0} : ladder.rungs[i - 1];
    solver.add_nogood({rung, ~below.literal});
    if (below.weight == bound) {
      solver.add_nogood({~rung, below.literal});
    }
    at_least.push_back({rung, bound - below.weight});
    at_most.push_back(
        {rung, bound - (i + 1 < ladder.rungs.size() ? ladder.rungs[i + 1].weight : ladder.most + 1)});
  }
  require_at_most(solver, kTrue, std::move(at_least), 0);
  require_at_most(solver, kTrue, std::move(at_most), ladder.rungs.front().weight - 1);

  moves_.resize(2 * std::size_t{solver.assignment().variable_count()});
  const auto number = static_cast<std::uint32_t>(ladders_.size());
  for (const auto& [literal, weight] : sum.terms) {
    moves_[literal.index()].push_back({number, weight});
    moves_[(~literal).index()].push_back({number, -weight});
  }
  ladders_.push_back(std::move(ladder));
  solver.options().techniques.note_act(&Techniques::ladders);
}

void Ladders::propagate(Solver& solver) {
  const Assignment& assignment = solver.assignment();
  for (const Literal literal : assignment.trail().subspan(seen_)) {
    if (literal.index() >= moves_.size() || moves_[literal.index()].empty()) {
      continue;
    }
    counted_.push_back(literal);
    for (const auto [number, amount] : moves_[literal.index()]) {
      Ladder& ladder = ladders_[number];
      (amount > 0 ? ladder.least : ladder.most) += amount;
      if (!std::exchange(ladder.has_moved, true)) {
        moved_.push_back(number);
      }
    }
  }
  seen_ = assignment.size();
  for (const std::uint32_t number : moved_) {
    Ladder& ladder = ladders_[number];
    ladder.has_moved = false;
    assert(0 <= ladder.least && ladder.least <= ladder.most);
    const auto unreached = std::ranges::upper_bound(ladder.rungs, ladder.least, {}, &WeightedLiteral::weight);
    if (unreached != ladder.rungs.begin()) {
      imply_rung(ladder, std::prev(unreached)->literal, true, solver);
    }
    const auto too_high = std::ranges::upper_bound(ladder.rungs, ladder.most, {}, &WeightedLiteral::weight);
    if (too_high != ladder.rungs.end()) {
      imply_rung(ladder, too_high->literal, false, solver);
    }
  }
  moved_.clear();
}

void Ladders::imply_rung(const Ladder& ladder, Literal rung, bool is_reached, Solver& solver) {
  const Assignment& assignment = solver.assignment();
  if (assignment.is_assigned(rung)) {
    return;
  }
  causes_.clear();
  for (const WeightedLiteral& term : ladder.terms) {
    if (const Literal cause = term.literal.with_sign(is_reached); assignment.is_true(cause)) {
      causes_.push_back(cause);
    }
  }
  const Literal implied = rung.with_sign(is_reached);
  solver.imply({&implied, 1}, causes_);
}

void Ladders::backtrack(const Assignment& assignment) {
  seen_ = std::min(seen_, assignment.size());
  for (; !counted_.empty() && !assignment.is_true(counted_.back()); counted_.pop_back()) {
    for (const auto [number, amount] : moves_[counted_.back().index()]) {
      (amount > 0 ? ladders_[number].least : ladders_[number].most) -= amount;
    }
  }
}

}  // namespace hexane::solver
