#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "solver/definitions.hpp"
#include "solver/modes/neighbourhoods.hpp"
#include "solver/modes/optimisation.hpp"
#include "solver/preprocess/ladders.hpp"
#include "solver/preprocess/load.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/truth_table.hpp"

namespace hexane::tests::modes_test {

using solver::Literal;
using solver::Progress;
using Costs = std::vector<solver::Weight>;
using Rows = std::vector<Row>;

/// Runs `check` on many instances, half of which have lazy nogoods, until it fails.
void for_each_instance(const std::function<void(RandomInstance&)>& check) {
  for (std::uint32_t seed = 0; seed < seed_count(1000) && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    RandomInstance instance(seed);
    instance.add_constraints(instance.dice().between(0, 12));
    if (seed % 2 == 1) {
      instance.add_lazy_nogoods(instance.dice().between(1, 10));
    }
    check(instance);
  }
}

/// Sorted, with repeats.
Rows enumerate_rows(RandomInstance& instance, const std::optional<std::vector<Literal>>& projection = {}) {
  Rows rows;
  const Progress progress = solver::enumerate(instance.solver(), projection, [&] {
    rows.push_back(instance.current_row());
    return true;
  });
  EXPECT_TRUE(progress == Progress::kExhausted);
  std::ranges::sort(rows);
  return rows;
}

TEST(Enumeration, FindsEachSolutionOnce) {
  for_each_instance(
      [](RandomInstance& instance) { EXPECT_EQ(enumerate_rows(instance), instance.solutions()); });
}

TEST(Enumeration, StartsAfreshAfterAnEarlyStopAndMoreConstraints) {
  for_each_instance([](RandomInstance& instance) {
    solver::enumerate(instance.solver(), std::nullopt, [&] { return instance.dice().percent(80); });
    instance.add_constraints(instance.dice().between(0, 2));
    EXPECT_EQ(enumerate_rows(instance), instance.solutions());
  });
}

TEST(Enumeration, FindsEachProjectionOnce) {
  for_each_instance([](RandomInstance& instance) {
    const std::vector<Literal> projection = instance.literals(0, 6);
    Row mask = 0;
    for (const Literal literal : projection) {
      mask |= Row{1} << literal.variable();
    }
    std::set<Row> missing;
    for (const Row row : instance.solutions()) {
      missing.insert(row & mask);
    }
    for (const Row row : enumerate_rows(instance, projection)) {
      EXPECT_TRUE(instance.is_solution(row) && missing.erase(row & mask) == 1);
    }
    EXPECT_TRUE(missing.empty());
  });
}

TEST(Consequences, AreWhatHoldsInSomeOrAllSolutions) {
  using enum solver::Consequence;
  for (const solver::Consequence kind : {kBrave, kCautious}) {
    for_each_instance([&](RandomInstance& instance) {
      const std::vector<Literal> literals = instance.literals(0, 10);
      std::optional<std::vector<bool>> expected;
      if (!instance.solutions().empty()) {
        expected.emplace();
        for (const Literal literal : literals) {
          expected->push_back(kind == kBrave ? instance.has_solution_with(std::vector{literal})
                                             : !instance.has_solution_with(std::vector{~literal}));
        }
      }
      std::optional<std::vector<bool>> last;
      solver::find_consequences(instance.solver(), literals, kind, [&](const std::vector<bool>& estimate) {
        last = estimate;
        return true;
      });
      EXPECT_TRUE(last == expected);
    });
  }
}

struct RandomObjective {
  explicit RandomObjective(RandomInstance& instance)
      : levels(instance.dice().several(1, 3, [&] { return instance.terms(); })) {
    for (const Terms& terms : levels) {
      sums.emplace_back(terms, instance.solver().assignment());
    }
  }

  Costs costs(Row row) const {
    Costs result;
    for (const Terms& terms : levels) {
      result.push_back(sum_of(terms, row));
    }
    return result;
  }

  std::vector<Terms> levels;
  solver::Objective sums;
};

solver::Guesses random_guesses(RandomInstance& instance) {
  solver::Guesses guesses{.literals = instance.literals(0, 10), .subject_count = 5};
  reference::Dice& dice = instance.dice();
  while (guesses.kinds.size() < guesses.literals.size()) {
    const int arity = dice.between(0, 2);
    guesses.kinds.push_back(static_cast<std::uint32_t>(arity));
    guesses.subjects.push_back(
        dice.several(arity, arity, [&] { return static_cast<std::uint32_t>(dice.between(0, 4)); }));
  }
  return guesses;
}

void check_optimisation(RandomInstance& instance, solver::OptimisationOptions options) {
  const RandomObjective objective(instance);
  std::optional<Costs> optimum;
  for (const Row row : instance.solutions()) {
    optimum = optimum ? std::min(*optimum, objective.costs(row)) : objective.costs(row);
  }
  options.on_lower_bound = [&](const solver::LowerBound& bound) {
    EXPECT_LE(bound.lower, optimum.value()[bound.priority]);
  };
  std::optional<Costs> last;
  const Progress progress = solver::optimise(
      instance.solver(), objective.sums,
      [&] {
        const Row row = instance.current_row();
        EXPECT_TRUE(instance.is_solution(row) && (!last || objective.costs(row) < *last));
        last = objective.costs(row);
        return true;
      },
      options);
  EXPECT_TRUE(progress == Progress::kExhausted && last == optimum);
  if (options.afterwards == solver::Afterwards::kOptimalSolutions) {
    instance.keep_rows([&](Row row) { return objective.costs(row) == optimum; });
    EXPECT_EQ(enumerate_rows(instance), instance.solutions());
  }
}

void check_strategy(solver::OptimisationStrategy strategy) {
  for (const auto afterwards : {solver::Afterwards::kNothing, solver::Afterwards::kOptimalSolutions}) {
    for_each_instance([&](RandomInstance& instance) {
      check_optimisation(instance, {.strategy = strategy, .afterwards = afterwards, .guesses = [&] {
                                      return random_guesses(instance);
                                    }});
    });
  }
}

TEST(Optimisation, BranchAndBoundFindsTheOptimalSolutions) {
  check_strategy(solver::OptimisationStrategy::kBranchAndBound);
}

TEST(Optimisation, CoresFindTheOptimalSolutions) {
  check_strategy(solver::OptimisationStrategy::kCoreGuided);
}

TEST(Optimisation, BothInTurnsFindTheOptimalSolutions) {
  check_strategy(solver::OptimisationStrategy::kInterleaved);
}

TEST(Neighbourhoods, FindASolutionWithTheGuardOrShowThatThereIsNone) {
  for_each_instance([](RandomInstance& instance) {
    const Literal guard = instance.literal();
    const auto near = instance.dice().several(64, 64, [&] { return instance.dice().percent(50); });
    solver::NeighbourhoodSearch search(instance.solver(), random_guesses(instance));
    solver::Outcome outcome = solver::Outcome::kOutOfEffort;
    for (int step = 0; step < 1000 && outcome == solver::Outcome::kOutOfEffort; ++step) {
      outcome = search.attempt(near, std::vector{guard});
    }
    if (instance.has_solution_with(std::vector{guard})) {
      ASSERT_TRUE(outcome == solver::Outcome::kSolution);
      EXPECT_TRUE(instance.is_solution(instance.current_row()) && holds(guard, instance.current_row()));
    } else {
      EXPECT_TRUE(outcome == solver::Outcome::kNoSolution);
    }
  });
}

TEST(Optimisation, ABoundExcludesExactlyTheWorseSolutions) {
  for_each_instance([](RandomInstance& instance) {
    const RandomObjective objective(instance);
    reference::Dice& dice = instance.dice();
    const Costs bound = dice.several(0, static_cast<int>(objective.levels.size()),
                                     [&] { return solver::Weight{dice.between(-2, 6)}; });
    solver::bound_costs(instance.solver(), objective.sums, bound);
    instance.keep_rows([&](Row row) {
      Costs leading = objective.costs(row);
      leading.resize(bound.size());
      return leading <= bound;
    });
    EXPECT_EQ(enumerate_rows(instance), instance.solutions());
  });
}

/// Leaves the solutions in the instance's table, and nothing in its solver.
solver::Problem random_problem(RandomInstance& instance) {
  solver::Problem problem;
  reference::Dice& dice = instance.dice();
  while (problem.first_signs.size() < instance.solver().assignment().variable_count()) {
    problem.add_variable(dice.percent(50));
  }
  std::vector<Literal> inputs;
  for (int left = dice.between(1, 8); left > 0; --left) {
    // Short and repeated definitions are what makes variables equivalent.
    if (inputs.empty() || dice.percent(75)) {
      inputs = instance.literals(1, 3);
    }
    const Literal output = dice.percent(15) ? solver::kFalse : instance.literal();
    problem.add_conjunction(output, inputs);
    instance.keep_rows([&](Row row) { return holds(output, row) == all_hold(inputs, row); });
  }
  if (dice.percent(50)) {
    const solver::Problem::Threshold sum{instance.literal(), instance.terms(), dice.between(-2, 6)};
    problem.thresholds.push_back(sum);
    instance.keep_rows(
        [&](Row row) { return holds(sum.output, row) == (sum_of(sum.terms, row) >= sum.bound); });
  }
  return problem;
}

Rows load_and_enumerate(const solver::Problem& problem, solver::Preprocessing preprocessing) {
  solver::Solver solver;
  const solver::LiteralMap image = solver::load(problem, solver, preprocessing);
  Rows rows;
  solver::enumerate(solver, std::nullopt, [&] {
    Row& row = rows.emplace_back();
    for (solver::Variable variable = 0; variable < problem.first_signs.size(); ++variable) {
      row |= solver.assignment().is_true(image(Literal::positive(variable))) ? Row{1} << variable : 0;
    }
    return true;
  });
  std::ranges::sort(rows);
  return rows;
}

TEST(Preprocessing, KeepsTheSolutionsOneToOne) {
  for (std::uint32_t seed = 0; seed < seed_count(2000); ++seed) {
    RandomInstance instance(seed);
    const solver::Problem problem = random_problem(instance);
    for (const auto preprocessing : {solver::Preprocessing::kOff, solver::Preprocessing::kOn}) {
      ASSERT_EQ(load_and_enumerate(problem, preprocessing), instance.solutions()) << "seed " << seed;
    }
  }
}

TEST(Ladders, KeepTheSolutionsOneToOne) {
  for_each_instance([](RandomInstance& instance) {
    const Terms terms = instance.terms();
    const std::vector<solver::Problem::Threshold> thresholds = instance.dice().several(1, 5, [&] {
      return solver::Problem::Threshold{instance.literal(), terms, instance.dice().between(-3, 8)};
    });
    auto ladders = std::make_unique<solver::Ladders>();
    ladders->add(thresholds, instance.solver());
    instance.solver().add_propagator(std::move(ladders));
    for (const solver::Problem::Threshold& one : thresholds) {
      instance.keep_rows(
          [&](Row row) { return holds(one.output, row) == (sum_of(terms, row) >= one.bound); });
    }
    EXPECT_EQ(enumerate_rows(instance), instance.solutions());
  });
}

TEST(Stairs, KeepTheSumInEverySolution) {
  int rewritten = 0;
  for_each_instance([&](RandomInstance& instance) {
    solver::Solver& solver = instance.solver();
    Terms terms = instance.terms();
    for (int left = instance.dice().between(1, 2); left > 0; --left) {
      Terms group;
      const std::vector<Literal> literals = instance.literals(3, 6);
      for (const Literal literal : literals) {
        group.push_back({literal, 1});
        terms.push_back({instance.dice().percent(80) ? literal : ~literal, instance.dice().between(-4, 12)});
      }
      solver::require_at_most(solver, solver::kTrue, group, 1);
      solver.stairs().note_exclusion(literals);
      instance.keep_rows([&](Row row) { return sum_of(group, row) <= 1; });
    }
    Terms stairs = terms;
    rewritten += solver.stairs().rewrite(stairs) ? 1 : 0;
    solver::enumerate(solver, std::nullopt, [&] {
      solver::Weight sum = 0;
      for (const auto& [literal, weight] : stairs) {
        sum += solver.assignment().is_true(literal) ? weight : 0;
      }
      EXPECT_EQ(sum, sum_of(terms, instance.current_row()));
      return true;
    });
    EXPECT_EQ(enumerate_rows(instance), instance.solutions());
  });
  EXPECT_GT(rewritten, 0);
}

TEST(Preprocessing, MergesVariablesWithTheSameDefinition) {
  solver::Problem problem;
  const std::vector inputs{problem.add_variable(false), problem.add_variable(false)};
  const Literal first = problem.add_variable(false);
  const Literal second = problem.add_variable(false);
  problem.add_conjunction(first, inputs);
  problem.add_conjunction(~second, inputs);
  solver::Solver solver;
  const solver::LiteralMap image = solver::load(problem, solver, solver::Preprocessing::kOn);
  EXPECT_TRUE(image(first) == ~image(second));
}

}  // namespace hexane::tests::modes_test
