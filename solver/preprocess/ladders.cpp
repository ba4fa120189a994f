#include "solver/preprocess/ladders.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace hexane::solver {

void Ladders::add(std::span<const Problem::Threshold> thresholds, Solver& solver) {
  const LinearSum sum(thresholds.front().terms, solver.assignment());
  Ladder ladder{.terms = sum.terms, .most = sum.span()};
  std::vector<const Problem::Threshold*> rungs;
  for (const Problem::Threshold& threshold : thresholds) {
    const Weight bound = threshold.bound - sum.constant;
    if (bound <= 0 || bound > ladder.most) {
      solver.add_nogood({threshold.output.with_sign(bound > 0)});
    } else {
      rungs.push_back(&threshold);
    }
  }
  if (rungs.empty()) {
    return;
  }
  std::ranges::stable_sort(rungs, {}, &Problem::Threshold::bound);
  // In a proof, the definitions of the highest true rung and of the lowest false one give the two
  // constraints.
  Derivation by_highest;
  Derivation by_lowest;
  for (const Problem::Threshold* rung : rungs) {
    ladder.rungs.push_back({rung->output, rung->bound - sum.constant});
    by_highest.cases.push_back({rung->output, rung->in_proof.where(true)});
    by_lowest.cases.push_back({~rung->output, rung->in_proof.where(false)});
  }
  std::ranges::reverse(by_highest.cases);
  const auto add_implication = [&](const Problem::Threshold* from, const Problem::Threshold* to) {
    solver.add_nogood(std::array{from->output, ~to->output},
                      std::array{Multiple{from->in_proof.where(true)}, Multiple{to->in_proof.where(false)}});
  };
  std::vector<WeightedLiteral> at_most = sum.terms;
  std::vector<WeightedLiteral> at_least = sum.terms;
  std::ranges::for_each(at_least, [](WeightedLiteral& term) { term.weight = -term.weight; });
  for (std::size_t i = 0; i < ladder.rungs.size(); ++i) {
    const auto [rung, bound] = ladder.rungs[i];
    const Weight below = i == 0 ? 0 : ladder.rungs[i - 1].weight;
    if (i > 0) {
      add_implication(rungs[i], rungs[i - 1]);
    }
    if (below == bound) {
      add_implication(rungs[i - 1], rungs[i]);
    }
    at_least.push_back({rung, bound - below});
    at_most.push_back(
        {rung, bound - (i + 1 < ladder.rungs.size() ? ladder.rungs[i + 1].weight : ladder.most + 1)});
  }
  require_at_most(solver, kTrue, std::move(at_least), 0, by_highest);
  require_at_most(solver, kTrue, std::move(at_most), ladder.rungs.front().weight - 1, by_lowest);

  const auto number = static_cast<std::uint32_t>(ladders_.size());
  ladders_.push_back(std::move(ladder));
  for (const auto& [literal, weight] : sum.terms) {
    for (const bool is_true : {true, false}) {
      moves_.push_back({number, is_true ? weight : -weight});
      solver.watch(literal.with_sign(is_true), *this, static_cast<std::uint32_t>(moves_.size() - 1));
    }
  }
  solver.options().techniques.note_act(&Techniques::ladders);
}

void Ladders::on_true(std::uint32_t move) {
  const auto [number, amount] = moves_[move];
  Ladder& ladder = ladders_[number];
  (amount > 0 ? ladder.least : ladder.most) += amount;
  if (!std::exchange(ladder.has_moved, true)) {
    moved_.push_back(number);
  }
}

void Ladders::on_undone(std::uint32_t move) {
  const auto [number, amount] = moves_[move];
  (amount > 0 ? ladders_[number].least : ladders_[number].most) -= amount;
}

void Ladders::propagate(Solver& solver) {
  for (const std::uint32_t number : moved_) {
    Ladder& ladder = ladders_[number];
    ladder.has_moved = false;
    assert(0 <= ladder.least && ladder.least <= ladder.most);
    const auto unreached = std::ranges::upper_bound(ladder.rungs, ladder.least, {}, &WeightedLiteral::weight);
    if (unreached != ladder.rungs.begin()) {
      imply_rung(number, std::prev(unreached)->literal, true, solver);
    }
    const auto too_high = std::ranges::upper_bound(ladder.rungs, ladder.most, {}, &WeightedLiteral::weight);
    if (too_high != ladder.rungs.end()) {
      imply_rung(number, too_high->literal, false, solver);
    }
  }
  moved_.clear();
}

void Ladders::imply_rung(std::uint32_t ladder, Literal rung, bool is_reached, Solver& solver) {
  if (!solver.assignment().is_assigned(rung)) {
    solver.imply(rung.with_sign(is_reached), *this, 2 * ladder + (is_reached ? 1 : 0));
  }
}

std::vector<Literal> Ladders::explain(Literal implied, std::uint32_t tag, const Assignment& assignment) {
  const bool is_reached = tag % 2 == 1;
  std::vector<Literal> causes;
  for (const WeightedLiteral& term : ladders_[tag / 2].terms) {
    if (const Literal cause = term.literal.with_sign(is_reached);
        assignment.is_true(cause) && assignment.position(cause) < assignment.position(implied)) {
      causes.push_back(cause);
    }
  }
  return causes;
}

}  // namespace hexane::solver
