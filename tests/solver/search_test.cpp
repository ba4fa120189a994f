#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "solver/modes/enumeration.hpp"
#include "solver/search/schedule.hpp"
#include "solver/support/interrupt.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"
#include "tests/support/truth_table.hpp"

namespace hexane::tests::search_test {

using solver::Literal;
using solver::Outcome;
using solver::Solver;

testing::AssertionResult solves_correctly(RandomInstance& instance, const std::vector<Literal>& inputs) {
  if (instance.solver().solve(inputs) == Outcome::kSolution) {
    const Row row = instance.current_row();
    return testing::AssertionResult(instance.is_solution(row) && all_hold(inputs, row)) << "a wrong solution";
  }
  const std::vector<Literal>& blamed = instance.solver().blamed_inputs();
  const auto is_input = [&](Literal literal) { return std::ranges::count(inputs, literal) > 0; };
  return testing::AssertionResult(std::ranges::all_of(blamed, is_input) &&
                                  !instance.has_solution_with(blamed))
         << "the blamed literals are not inputs without a solution";
}

TEST(Search, DecidesSatisfiability) {
  std::uint32_t satisfiable = 0;
  const std::uint32_t seeds = seed_count(2000);
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    RandomInstance instance(seed);
    instance.add_constraints(instance.dice().between(5, 30));
    ASSERT_TRUE(solves_correctly(instance, {})) << "seed " << seed;
    satisfiable += instance.solutions().empty() ? 0U : 1U;
  }
  EXPECT_TRUE(satisfiable > seeds / 5 && satisfiable < seeds * 4 / 5) << "the instances are one-sided";
}

TEST(Search, AnswersForChangingInputsAsTheProblemGrows) {
  for (std::uint32_t seed = 0; seed < seed_count(1000); ++seed) {
    RandomInstance instance(seed);
    instance.add_lazy_nogoods(instance.dice().pick({0, 6}));
    for (int round = 0; round < 12; ++round) {
      if (round % 4 == 3) {
        instance.add_variable();
      }
      instance.add_constraints(instance.dice().between(0, 2));
      ASSERT_TRUE(solves_correctly(instance, instance.literals(0, 5))) << "seed " << seed;
    }
  }
}

struct PropagatorCalls {
  int explanations = 0;
  int suggestions = 0;
};

/// Enforces one nogood, and knows of the assignment only what its watches have told it.
class WatchedNogood final : public solver::Propagator {
 public:
  WatchedNogood(std::vector<Literal> nogood, Solver& solver, PropagatorCalls& calls)
      : nogood_(std::move(nogood)), calls_(calls) {
    for (std::uint32_t tag = 0; tag < nogood_.size(); ++tag) {
      solver.watch(nogood_[tag], *this, tag);
    }
  }

  void on_true(std::uint32_t tag) override { true_tags_.push_back(tag); }
  void on_undone(std::uint32_t tag) override {
    EXPECT_EQ(true_tags_.back(), tag);
    true_tags_.pop_back();
  }
  void propagate(Solver& solver) override {
    if (true_tags_.size() == nogood_.size()) {
      solver.learn(nogood_);
    } else if (const auto last = unassigned(solver.assignment());
               last && true_tags_.size() + 1 == nogood_.size()) {
      solver.imply(~*last, *this, 0);
    }
  }
  std::vector<Literal> explain(Literal implied, std::uint32_t /*tag*/,
                               const solver::Assignment& /*assignment*/) override {
    ++calls_.explanations;
    std::vector<Literal> causes = nogood_;
    std::erase(causes, ~implied);
    return causes;
  }
  Literal suggest_decision(const solver::Assignment& assignment) override {
    const std::optional<Literal> next = unassigned(assignment);
    calls_.suggestions += next ? 1 : 0;
    return next.value_or(solver::kTrue);
  }

 private:
  std::optional<Literal> unassigned(const solver::Assignment& assignment) const {
    const auto found = std::ranges::find_if(
        nogood_, [&](Literal one) { return !assignment.is_true(one) && !assignment.is_true(~one); });
    return found == nogood_.end() ? std::nullopt : std::optional(*found);
  }

  std::vector<Literal> nogood_;
  PropagatorCalls& calls_;
  std::vector<std::uint32_t> true_tags_;
};

TEST(Search, WorksWithPropagatorsThatWatchExplainAndSuggest) {
  PropagatorCalls calls;
  for (std::uint32_t seed = 0; seed < seed_count(1000) + 50; ++seed) {
    RandomInstance instance(seed);
    instance.add_constraints(instance.dice().between(0, 6));
    for (int left = instance.dice().between(3, 20); left > 0; --left) {
      const std::vector<Literal> drawn = instance.literals(2, 4);
      const std::set<Literal> nogood(drawn.begin(), drawn.end());
      instance.solver().add_propagator(std::make_unique<WatchedNogood>(
          std::vector(nogood.begin(), nogood.end()), instance.solver(), calls));
      instance.keep_rows([&](Row row) { return !all_hold(drawn, row); });
    }
    for (int round = 0; round < 5; ++round) {
      ASSERT_TRUE(solves_correctly(instance, instance.literals(0, 3))) << "seed " << seed;
    }
  }
  EXPECT_GT(calls.explanations, 0);
  EXPECT_GT(calls.suggestions, 0);
}

/// An implication graph that is driven by hand.
class HandWorkedGraph : public testing::Test {
 protected:
  void add(std::initializer_list<Literal> nogood) { graph.nogoods().add(nogood, 0); }
  bool assume(Literal literal) {
    graph.assignment().assign(literal, {});
    return graph.propagate(conflict);
  }
  bool decide(Literal literal) {
    graph.assignment().open_level();
    return assume(literal);
  }
  Literal variable() { return Literal::positive(graph.add_variable()); }

  // With a, which gives b, the literal c leads through d to e and f, and so to a conflict.
  void SetUp() override {
    add({a, ~b});
    add({c, ~d});
    add({d, b, ~e});
    add({d, ~f});
    add({e, f, a});
    graph.assignment().open_level();
  }

  solver::ImplicationGraph graph;
  solver::ConflictAnalysis analysis{graph};
  std::vector<Literal> conflict;
  Literal a = variable(), b = variable(), c = variable(), d = variable(), e = variable(), f = variable();
  Literal unrelated = variable();
};

TEST_F(HandWorkedGraph, TheFirstUipNogoodIsMinimisedAndJumpsOverUnrelatedLevels) {
  ASSERT_TRUE(decide(a) && decide(unrelated) && !decide(c));
  const auto& learned = analysis.first_uip(conflict);
  EXPECT_TRUE((learned.nogood == std::vector{d, a}));
  EXPECT_EQ(learned.backjump_level, graph.assignment().level(a));
  EXPECT_EQ(learned.glue, 2U);
}

TEST_F(HandWorkedGraph, LearnedNogoodsKeepInputs) {
  ASSERT_TRUE(assume(a) && decide(unrelated) && !decide(c));
  const auto& learned = analysis.first_uip(conflict);
  EXPECT_TRUE((learned.nogood == std::vector{d, a}));
  EXPECT_EQ(learned.backjump_level, solver::kInputLevel);
}

TEST_F(HandWorkedGraph, ResolutionEndsAtTheInputsThatTookPart) {
  ASSERT_TRUE(assume(a) && assume(unrelated) && !assume(c));
  EXPECT_TRUE((analysis.resolve_to_inputs(conflict) == std::vector{a, c}));
}

void add_pigeonhole(Solver& solver, std::size_t pigeons, std::size_t holes) {
  std::vector<std::vector<Literal>> guests(holes);
  for (; pigeons > 0; --pigeons) {
    std::vector<Literal> homeless;
    for (std::vector<Literal>& others : guests) {
      const Literal sits = solver.add_variable();
      for (const Literal other : others) {
        solver.add_nogood({sits, other});
      }
      others.push_back(sits);
      homeless.push_back(~sits);
    }
    solver.add_nogood(homeless);
  }
}

void add_queens(Solver& solver, int size) {
  std::map<std::pair<char, int>, Terms> lines;
  for (int row = 0; row < size; ++row) {
    std::vector<Literal> empty_row;
    for (int column = 0; column < size; ++column) {
      const Literal queen = solver.add_variable();
      empty_row.push_back(~queen);
      for (const auto& line :
           {std::pair{'-', row}, {'|', column}, {'/', row + column}, {'\\', row - column}}) {
        lines[line].push_back({queen});
      }
    }
    solver.add_nogood(empty_row);
  }
  for (const auto& [line, queens] : lines) {
    solver.add_weight_constraint(queens, 1);
  }
}

TEST(LongSearch, RefutesThePigeonholeFormulaAcrossPausesAndRestarts) {
  Solver solver;
  add_pigeonhole(solver, 9, 8);
  EXPECT_TRUE(solver.solve({}, 100) == Outcome::kOutOfEffort);
  EXPECT_TRUE(solver.solve() == Outcome::kNoSolution);
  EXPECT_GT(solver.statistics().restarts, 0U);
}

TEST(LongSearch, StopsOnRequest) {
  std::stop_source stop;
  Solver solver({.stop = stop.get_token()});
  add_pigeonhole(solver, 5, 4);
  stop.request_stop();
  EXPECT_THROW(solver.solve(), solver::Interrupted);
}

TEST(LongSearch, CountsQueens) {
  for (const auto& [size, expected] : {std::pair{3, 0}, {8, 92}, {9, 352}, {10, 724}}) {
    Solver solver;
    add_queens(solver, size);
    int count = 0;
    solver::enumerate(solver, std::nullopt, [&] { return ++count > 0; });
    EXPECT_EQ(count, expected);
  }
}

TEST(LongSearch, CountsTheHamiltonianCyclesOfACompleteGraph) {
  const Solved solved = solve(R"(
    node(1..7).
    { next(X,Y) : node(Y), X != Y } = 1 :- node(X).
    :- node(Y), 2 { next(X,Y) }.
    seen(Y) :- next(1,Y).
    seen(Y) :- seen(X), next(X,Y).
    :- node(X), not seen(X).)");
  EXPECT_EQ(solved.summary.models, 6U * 5 * 4 * 3 * 2);
}

TEST(Schedule, ExpectsARefutationOnlyAfterOneAndNotForEver) {
  solver::Schedule first({}, false);
  EXPECT_FALSE(first.expects_refutation());
  EXPECT_FALSE(first.for_next_step(false).expects_refutation());
  solver::Schedule second = first.for_next_step(true);
  EXPECT_TRUE(second.expects_refutation());
  for (int conflict = 0; conflict < 1000; ++conflict) {
    second.on_conflict(2);
  }
  EXPECT_FALSE(second.expects_refutation());
  EXPECT_TRUE(second.for_next_step(true).expects_refutation());
  second.on_solution();
  EXPECT_FALSE(second.for_next_step(true).expects_refutation());
}

}  // namespace hexane::tests::search_test
