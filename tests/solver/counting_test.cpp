// The sums of counting, against the truth table.

#include <gtest/gtest.h>

#include "solver/counting/relaxation.hpp"
#include "solver/solver.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"
#include "tests/support/truth_table.hpp"

namespace hexane::tests::solver_counting_test {

using solver::Literal;
using solver::Weight;

/// Things that need places, under two switches that some constraints depend on.
class Crowd {
 public:
  explicit Crowd(std::uint32_t seed) : dice(seed) {
    const std::vector switches{solver.add_variable(), solver.add_variable()};
    const auto places = static_cast<std::size_t>(dice.between(2, 3));
    std::vector<std::vector<Literal>> by_place(places);
    const auto condition = [&] { return dice.percent(70) ? solver::kTrue : dice.pick(switches); };
    for (int thing = dice.between(3, places == 2 ? 6 : 4); thing > 0; --thing) {
      Terms none;
      for (std::vector<Literal>& place : by_place) {
        none.push_back({~place.emplace_back(solver.add_variable().with_sign(dice.percent(85))), 1});
        costs.push_back({place.back().with_sign(dice.percent(50)), dice.between(1, 4)});
      }
      require(seed % 3 == 0 && dice.percent(60) ? solver::kFalse : condition(), none, std::ssize(none) - 1);
    }
    for (const std::vector<Literal>& place : by_place) {
      dice.percent(50) ? add_pairs(place, condition()) : add_capacity(place, condition());
    }
    for (const Literal one : switches) {
      inputs.insert(inputs.end(), dice.percent(80) ? 1 : 0, one.with_sign(dice.percent(90)));
    }
    inputs.insert(inputs.end(), dice.percent(30) ? 1 : 0, ~dice.pick(by_place[0]));
    for (Row row = 1; row < Row{1} << solver.assignment().variable_count(); row += 2) {
      const auto is_kept = [&](const Limit& one) {
        return !holds(one.condition, row) || sum_of(one.terms, row) <= one.capacity;
      };
      solutions.insert(solutions.end(), std::ranges::all_of(limits_, is_kept) ? 1 : 0, row);
    }
  }

  reference::Dice dice;
  solver::Solver solver;
  std::vector<Literal> inputs;
  Terms costs;
  /// For all inputs.
  std::vector<Row> solutions;

 private:
  struct Limit {
    Literal condition;
    Terms terms;
    Weight capacity;
  };

  void require(Literal condition, const Terms& terms, Weight capacity) {
    limits_.push_back({condition, terms, capacity});
    solver::require_at_most(solver, condition, terms, capacity);
  }

  void add_pairs(const std::vector<Literal>& place, Literal condition) {
    for (std::size_t second = 1; second < place.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        require(dice.percent(95) ? condition : solver::kFalse, {{place[first], 1}, {place[second], 1}}, 1);
      }
    }
  }

  void add_capacity(const std::vector<Literal>& place, Literal condition) {
    const int lightest = dice.pick({1, 1, 3, 8});
    const int heaviest = dice.percent(50) ? lightest : lightest + 2;
    Terms terms;
    std::ranges::for_each(
        place, [&](Literal literal) { terms.push_back({literal, dice.between(lightest, heaviest)}); });
    require(condition, terms, dice.between(heaviest, 3 * lightest + 1));
  }

  std::vector<Limit> limits_;
};

void expect_valid(const solver::Shortage& shortage, const Crowd& crowd) {
  for (const Row row : crowd.solutions) {
    EXPECT_LE(sum_of(shortage.sum.terms, row), shortage.sum.capacity);
    for (const auto& [inequality, conditions, multiplier, origin] : shortage.summands) {
      EXPECT_TRUE(multiplier > 0 &&
                  (!all_hold(conditions, row) || sum_of(inequality.terms, row) <= inequality.capacity));
    }
    EXPECT_FALSE(all_hold(crowd.inputs, row));
  }
}

TEST(RandomCounting, EverySumHoldsInEverySolution) {
  std::uint32_t sums = 0;
  std::uint32_t with_conditions = 0;
  const std::uint32_t seeds = seed_count(4000);
  for (std::uint32_t seed = 0; seed < seeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Crowd crowd(seed);
    if (crowd.solver.is_inconsistent()) {
      continue;
    }
    solver::Work work(1'000'000, {});
    solver::Relaxation relaxation(crowd.solver.graph(), crowd.inputs, work, {});
    if (const std::optional<solver::Shortage> shortage = relaxation.find_shortage()) {
      expect_valid(*shortage, crowd);
      EXPECT_GT(shortage->sum.excess(crowd.solver.assignment()), 0);
      ++sums;
      with_conditions +=
          std::ranges::any_of(shortage->summands, [](const auto& one) { return !one.conditions.empty(); })
              ? 1U
              : 0U;
    }
    for (const std::vector<Literal>& lemma : relaxation.probes().lemmas()) {
      EXPECT_TRUE(std::ranges::none_of(crowd.solutions, [&](Row row) { return all_hold(lemma, row); }));
    }
  }
  EXPECT_TRUE(has_fewer_seeds() || (sums > seeds / 80 && with_conditions > seeds / 300))
      << sums << ' ' << with_conditions;
}

TEST(RandomCounting, EveryBoundHoldsInEverySolution) {
  std::uint32_t bounds = 0;
  const std::uint32_t seeds = seed_count(600);
  for (std::uint32_t seed = 0; seed < seeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Crowd crowd(seed);
    if (crowd.solver.is_inconsistent()) {
      continue;
    }
    const solver::LinearSum costs(crowd.costs, crowd.solver.assignment());
    solver::Work work(1'000'000, {});
    const std::optional<solver::CostBound> bound =
        solver::Relaxation(crowd.solver.graph(), crowd.inputs, work, {.costs = costs.terms})
            .bound(costs, costs.constant, costs.constant + costs.span());
    for (const Row row : bound ? crowd.solutions : std::vector<Row>()) {
      EXPECT_GE(bound.value().scale * sum_of(costs.terms, row),
                bound.value().floor.constant + sum_of(bound.value().floor.terms, row));
      EXPECT_TRUE(!all_hold(crowd.inputs, row) || sum_of(crowd.costs, row) >= bound.value().lower);
    }
    bounds += bound ? 1U : 0U;
  }
  EXPECT_GE(bounds, seeds / 5);
}

TEST(Counting, GivesUpOnASumThatIsTooLarge) {
  solver::ExactSum sum(3);
  const Terms terms{{Literal::positive(1), Weight{1} << 60}, {~Literal::positive(2), 3}};
  sum.add(terms, 5, solver::ExactSum::kLargestMultiplier);
  EXPECT_FALSE(sum.take());
  sum.add(Terms{{Literal::positive(1), 2}, {Literal::positive(2), 3}}, 4, 2);
  sum.add(Terms{{~Literal::positive(1), 4}}, 1, 1);
  const solver::Inequality rest = sum.take().value_or(solver::Inequality());
  EXPECT_TRUE(rest.terms.size() == 1 && rest.terms[0].literal == Literal::positive(2) &&
              rest.terms[0].weight == 6 && rest.capacity == 5);
}

/// Conflict analysis alone needs far more conflicts for each of these.
TEST(Counting, EndsSearchesThatResolutionCannot) {
  const std::string roster = "n(1..12). d(1..14). { w(N,D) } :- n(N), d(D).\n";
  const std::string hiring = R"(n(1..12). d(1..28). { h(N) } :- n(N). { w(N,D) } :- h(N), d(D).
    :- d(D), { w(N,D) } 3. :- h(N), 10 { w(N,D) }.)";
  const std::string one_part = R"(job(1..60). can(J,C) :- job(J), C = 1..24, J <= 25, (J*7+C*C)\3 != 0.
    can(J,C) :- job(J), C = 1..70, J > 25, (J+C)\4 != 0. { does(J,C) } :- can(J,C). done(J) :- does(J,_).
    :- job(J), not done(J). :- does(J,C), does(K,C), J < K.)";
  const std::string hours = R"(n(1..10). d(1..14). len(8;10;12). { on(N,D,L) : len(L) } 1 :- n(N), d(D).
    :- d(D), len(L), not 2 { on(N,D,L) }. hours(N,H) :- n(N), H = #sum { L,D : on(N,D,L) }.
    :- hours(N,H), H > 82. #show hours/2.)";
  const std::vector<std::string> shortages{
      roster + ":- d(D), 5 { w(N,D) }. :- n(N), { w(N,D) } 4.",
      roster +
          "load(D,K) :- d(D), K = { w(N,D) }. :- load(D,K), K > 4. ok(N) :- n(N), 5 { w(N,D) }. :- n(N), not "
          "ok(N).",
      roster + ":- d(D), not 4 { w(N,D) }. :- n(N), #sum { 8,D : w(N,D) } > 38.",
      hiring,
      "1 { in(P,1..15) } :- P = 1..16. :- in(P,H), in(Q,H), P < Q.",
      "{ in(1..16,1..15) }. has(P) :- in(P,_). :- P = 1..16, not has(P). :- in(P,H), in(Q,H), P != Q.",
      one_part,
      hours,
      "1 { in(I,1..7) } 1 :- I = 1..40. :- B = 1..7, #sum { I\\7+9,I : in(I,B) } > 68.",
  };
  hex::Task task;
  task.steering.conflict_limit = 30'000;
  for (const std::string& program : shortages) {
    EXPECT_EQ(describe(solve(program, task)), "none") << program;
  }
  const Solved best = solve(
      "{ in(J,1..20) } 1 :- J = 1..24. :- C = 1..20, 2 { in(J,C) }. done(J) :- in(J,_)."
      ":~ J = 1..24, not done(J). [J\\3+2,J]",
      task);
  EXPECT_TRUE(best.summary.is_optimum_proved && best.summary.costs == std::vector<Weight>{8});
}

}  // namespace hexane::tests::solver_counting_test
