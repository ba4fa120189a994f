#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "solver/modes/exclusive_groups.hpp"
#include "tests/analysis/explained.hpp"
#include "tests/reference/builders.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::techniques_test {

using Mode = hex::Task::OptimisationMode;

/// Each technique is off in one round and the only one that is on in the next.
Settings settings_for(std::uint32_t seed, bool are_eager) {
  const bool others = seed / solver::kTechniqueNames.size() % 2 == 0;
  Settings settings{.techniques = others ? solver::Techniques() : solver::Techniques::none()};
  settings.techniques.*solver::kTechniqueNames[seed % solver::kTechniqueNames.size()].is_on = !others;
  settings.techniques.are_eager = are_eager;
  return settings;
}

TEST(RandomTechniques, KeepTheAnswerSetsAndTheOptimum) {
  for (std::uint32_t seed = 0; seed < seed_count(600) && !testing::Test::HasFailure(); ++seed) {
    const reference::Program program =
        reference::random_program(seed, reference::random_features(seed, reference::kAllFeatures));
    const std::string text = reference::to_text(program);
    const AnswerSets all = reference::answer_sets(program);
    hex::Task task = all_answer_sets();
    task.threads = 1 + seed % 3;
    Settings settings = settings_for(seed, seed % 5 != 0);
    settings.known = &all;
    EXPECT_EQ(describe(solve(text, task, {}, settings)), describe(all)) << text;
    task.optimisation = Mode::kAllOptimal;
    EXPECT_EQ(describe(best_of(solve(text, task, {}, settings))),
              describe(reference::optimal_answer_sets(all)))
        << text;
  }
}

TEST(RandomTechniques, KeepTheMinimalReasons) {
  for (std::uint32_t seed = 0; seed < seed_count(120) && !testing::Test::HasFailure(); ++seed) {
    const reference::InputProblem problem =
        reference::random_input_problem(seed, reference::random_features(seed, reference::kAllFeatures));
    const Explained got(
        problem.text(),
        {.domain = {.patterns = problem.domain_texts()}, .count = 0, .is_for_any_input = true}, -1, {},
        settings_for(seed, seed % 5 != 0).techniques);
    EXPECT_EQ(list_of(got.reasons), list_of(reference::ConsistencyTable(problem).minimal_reasons()))
        << problem.text();
  }
}

/// Pigeons in numbered holes. Without counting, proving the optimum takes thousands of conflicts, so every
/// technique gets its turn.
std::string pigeons(int count) {
  return fmt::format(
      "p(1..{0}). h(1..{1}). {{ in(P,H) }} :- p(P), h(H). :- in(P,H), in(Q,H), P < Q. at(P) :- in(P,_). :- "
      "p(P), not at(P)."
      ":- in(P,H), in(P,I), H < I. used(H) :- in(_,H). :~ used(H). [1@2,H] :~ in(P,H). [|P+H-{0}-1|@1,P] "
      "#show in/2.",
      count, count + 1);
}

TEST(LongSearches, FindTheSameOptimumWithEachSwitchAndAnyThreads) {
  for (std::uint32_t seed = 0; seed < seed_count(solver::kTechniqueNames.size()); ++seed) {
    Settings settings = settings_for(seed, false);
    settings.techniques.counting = settings.techniques.counted_bounds = false;
    const Solved solved = solve(
        pigeons(7), {.limit = 0, .optimisation = Mode::kAllOptimal, .threads = 1 + seed % 3}, {}, settings);
    EXPECT_EQ(describe(solved.optimal_models),
              "{in(1,7) in(2,6) in(3,5) in(4,4) in(5,3) in(6,2) in(7,1)}[7@2]")
        << seed;
    EXPECT_GT(solved.statistics.search.conflicts, 500U);
  }
}

/// The least weight of nodes that touch all `edges`, by branching on an open edge.
int lightest_cover(const std::vector<std::pair<int, int>>& edges, const std::vector<int>& weights,
                   std::uint64_t taken, std::uint64_t left_out) {
  const auto bit = [](int node) { return std::uint64_t{1} << node; };
  const auto open = std::ranges::find_if(
      edges, [&](const auto& edge) { return (taken & (bit(edge.first) | bit(edge.second))) == 0; });
  if (open == edges.end()) {
    return 0;
  }
  int best = 1'000'000;
  for (const int node : {open->first, open->second}) {
    if ((left_out & bit(node)) == 0) {
      best = std::min(best, weights[static_cast<std::size_t>(node)] +
                                lightest_cover(edges, weights, taken | bit(node), left_out));
    }
    left_out |= bit(node);
  }
  return best;
}

/// A random graph in a solver, whose solutions are the sets of nodes that touch all edges.
class Covers {
 public:
  static constexpr int kNodes = 30;

  Covers(reference::Dice& dice, const solver::Techniques& techniques)
      : edges(dice.several(120, 120,
                           [&] {
                             const int from = dice.between(0, kNodes - 2);
                             return std::pair(from, dice.between(from + 1, kNodes - 1));
                           })),
        solver_({.techniques = techniques}) {
    for (std::uint32_t node = 0; node < kNodes; ++node) {
      guesses_.literals.push_back(solver_.add_variable(true));
      guesses_.kinds.push_back(0);
      guesses_.subjects.push_back(std::array{node});
    }
    for (const auto& [from, to] : edges) {
      solver_.add_nogood({~guesses_.literals[static_cast<std::size_t>(from)],
                          ~guesses_.literals[static_cast<std::size_t>(to)]});
    }
  }

  /// Takes the weights of the nodes at each priority, and returns the costs of the last solution.
  std::vector<solver::Weight> optimise(const std::vector<std::vector<int>>& weights) {
    solver::Objective objective;
    for (const std::vector<int>& level : weights) {
      std::vector<solver::WeightedLiteral> terms;
      for (std::size_t node = 0; node < kNodes; ++node) {
        terms.push_back({guesses_.literals[node], level[node]});
      }
      objective.emplace_back(terms, solver_.assignment());
    }
    std::vector<solver::Weight> last(objective.size());
    const auto note_costs = [&] {
      std::ranges::transform(objective, last.begin(),
                             [&](const solver::LinearSum& sum) { return sum.value(solver_.assignment()); });
      return true;
    };
    solver::optimise(solver_, objective, note_costs, {.guesses = [&] { return guesses_; }});
    return last;
  }

  std::vector<std::pair<int, int>> edges;

 private:
  solver::Solver solver_;
  solver::Guesses guesses_{.subject_count = kNodes};
};

TEST(OptimisationTechniques, FindTheLightestCoverWithEachOneOff) {
  using solver::Techniques;
  const std::array switches{&Techniques::neighbourhoods,   &Techniques::hardening,
                            &Techniques::unbounded_cores,  &Techniques::core_bounds,
                            &Techniques::occurrence_order, &Techniques::exclusive_costs};
  for (std::uint32_t seed = 0; seed < seed_count(60); ++seed) {
    reference::Dice dice(seed);
    const std::vector<int> weights =
        dice.several(Covers::kNodes, Covers::kNodes, [&] { return dice.between(1, seed % 5 == 0 ? 1 : 40); });
    Techniques techniques{.are_eager = true};
    techniques.*switches[seed % switches.size()] = false;
    Covers covers(dice, techniques);
    EXPECT_EQ(covers.optimise({weights}).at(0), lightest_cover(covers.edges, weights, 0, 0)) << seed;
  }
}

TEST(LaterPriorities, KeepTheLightestCoverWhetherOnOrOff) {
  // More than any sum at one priority, so that the costs are the digits of one number.
  constexpr int kBase = 100;
  for (std::uint32_t seed = 0; seed < seed_count(80); ++seed) {
    reference::Dice dice(seed);
    const auto levels = dice.several(2, 3, [&] {
      return dice.several(Covers::kNodes, Covers::kNodes, [&] { return dice.between(1, 2); });
    });
    Covers covers(dice, {.later_priorities = seed % 4 != 0, .are_eager = true});
    const std::vector<solver::Weight> costs = covers.optimise(levels);
    std::vector<int> weights(Covers::kNodes);
    solver::Weight cost = 0;
    for (std::size_t level = 0; level < levels.size(); ++level) {
      std::ranges::transform(weights, levels[level], weights.begin(),
                             [](int high, int low) { return high * kBase + low; });
      cost = cost * kBase + costs[level];
    }
    EXPECT_EQ(cost, lightest_cover(covers.edges, weights, 0, 0)) << seed;
  }
}

TEST(LargeInput, HasItsLaterPrioritiesLoweredBeforeTheFirstIsProved) {
  // That a pigeon must stay out takes far more conflicts to prove than the limit allows.
  const std::string program =
      "{ in(P,1..13) } :- P = 1..14. :- in(P,H), in(Q,H), P < Q. :~ P = 1..14, not in(P,_). [1@3,P]"
      "{ a(1..20); b(1..20) }. :~ I = 1..20, not a(I). [1@2,I] :~ I = 1..20, not b(I). [1@1,I] #show."
      "{ mood(P,H,1..10) } :- in(P,H).";
  const std::string best = "Optimization : 1 0 0\n";
  EXPECT_TRUE(
      contains(run_hexane({"--solve-limit=50000", "--without=counting,counted-bounds"}, program).out, best));
  EXPECT_FALSE(contains(
      run_hexane({"--solve-limit=50000", "--without=counting,counted-bounds,later-priorities"}, program).out,
      best));
}

TEST(ExclusiveGroups, AreFoundThroughPropagation) {
  solver::Solver solver;
  std::vector<solver::Literal> literals(5);
  std::ranges::generate(literals, [&] { return solver.add_variable(); });
  solver.add_weight_constraint({{literals[0], 1}, {literals[2], 1}, {literals[4], 1}}, 1);
  solver.add_nogood({literals[1], literals[3]});
  std::vector<solver::ProofStep> aids;
  EXPECT_EQ(solver::find_exclusive_groups(solver, literals, 1000, aids),
            (std::vector<std::vector<std::uint32_t>>{{0, 2, 4}}));
}

TEST(LargeInput, HasItsLowerBoundPrintedAsItRisesAndRunsRepeat) {
  const auto printed = [](const std::string& option) {
    const std::string out = run_hexane({option, "--without=counting,counted-bounds,propagated-cores"},
                                       "1 { a(I,1..2) } :- I = 1..400. :~ a(I,J). [1,I,J] #show.")
                                .out;
    return out.substr(0, out.find("Time"));
  };
  const std::string out = printed("--quiet=2,0");
  EXPECT_TRUE(contains(out, "\nProgression : [") && contains(out, ";400] (Error: ")) << out;
  EXPECT_EQ(printed("--quiet=2,0"), out);
  EXPECT_FALSE(contains(printed("-V0") + printed("--quiet=1"), "Progression"));
}

TEST(Ladders, GiveEachSumItsValueWhetherOnOrOff) {
  for (std::uint32_t seed = 0; seed < seed_count(40); ++seed) {
    reference::Dice dice(seed);
    const std::vector<int> weights = dice.several(8, 8, [&] { return dice.between(-9, 20); });
    std::string program =
        "{ a(0..7) }. has(P) :- P = -40..99, #sum { W,I : a(I), w(I,W) } >= P. #show."
        "#show P : has(P), not has(P+1). :- has(P), not has(P+1), P \\ 3 = 0. :- not has(-40). :- has(99).";
    for (std::size_t item = 0; item < weights.size(); ++item) {
      program += fmt::format("w({},{}).", item, weights[item]);
    }
    AnswerSets expected;
    for (std::uint32_t chosen = 0; chosen < 256; ++chosen) {
      int sum = 0;
      for (std::size_t item = 0; item < weights.size(); ++item) {
        sum += (chosen >> item) % 2 == 1 ? weights[item] : 0;
      }
      if (sum % 3 != 0 && sum >= -40 && sum < 99) {
        expected.push_back({{std::to_string(sum)}});
      }
    }
    EXPECT_EQ(describe(solve(program, all_answer_sets(), {}, {.techniques = {.ladders = seed % 4 != 0}})),
              describe(expected))
        << program;
  }
}

/// Each of three rows picks one of four items or none, and the sizes of all must have a sum within bounds.
class Picks {
 public:
  explicit Picks(std::uint32_t seed) {
    reference::Dice dice(seed);
    least_ = dice.between(0, 20);
    most_ = least_ + dice.between(0, 15);
    program = fmt::format(
        "{{ pick(R,0..3) }} 1 :- R = 0..2. :- not {} <= #sum {{ S,R,I : pick(R,I), item(R,I,S,_) }} <= {}."
        ":~ pick(R,I), item(R,I,_,C). [C,R,I] #show pick/2.",
        least_, most_);
    for (std::size_t index = 0; index < kRows * kItems; ++index) {
      items_.push_back({dice.between(-9, 20), dice.between(-9, 20)});
      program += fmt::format("item({},{},{},{}).", index / kItems, index % kItems, items_.back().size,
                             items_.back().cost);
    }
  }

  AnswerSets answer_sets() const {
    AnswerSets all;
    for (std::size_t code = 0; code < kOptions * kOptions * kOptions; ++code) {
      reference::AnswerSet one;
      Item total;
      for (std::size_t row = 0, rest = code; row < kRows; ++row, rest /= kOptions) {
        if (const std::size_t item = rest % kOptions; item < kItems) {
          one.shown.push_back(fmt::format("pick({},{})", row, item));
          total.size += items_[row * kItems + item].size;
          total.cost += items_[row * kItems + item].cost;
        }
      }
      if (total.cost != 0) {
        one.cost[0] = total.cost;
      }
      if (least_ <= total.size && total.size <= most_) {
        all.push_back(one);
      }
    }
    return all;
  }

  std::string program;

 private:
  static constexpr std::size_t kRows = 3;
  static constexpr std::size_t kItems = 4;
  static constexpr std::size_t kOptions = kItems + 1;

  struct Item {
    int size = 0;
    int cost = 0;
  };

  int least_ = 0;
  int most_ = 0;
  std::vector<Item> items_;
};

TEST(Stairs, KeepTheAnswerSetsAndTheOptimumWhetherOnOrOff) {
  for (std::uint32_t seed = 0; seed < seed_count(200); ++seed) {
    const Picks picks(seed);
    const AnswerSets fitting = picks.answer_sets();
    const Settings settings{.techniques = {.stairs = seed % 4 != 0}};
    hex::Task task = all_answer_sets();
    task.threads = 1 + seed % 3;
    ASSERT_EQ(describe(solve(picks.program, task, {}, settings)), describe(fitting)) << picks.program;
    task.optimisation = Mode::kAllOptimal;
    ASSERT_EQ(describe(best_of(solve(picks.program, task, {}, settings))),
              describe(reference::optimal_answer_sets(fitting)))
        << picks.program;
  }
}

TEST(Stairs, LeaveAloneTheSumsThatExcludeTheirTerms) {
  const std::string items = "{a;b;c;d}. ";
  const std::string knapsack = ":- #sum{4,a:a; 4,b:b; 12,c:c; 6,d:d} > 5. ";
  EXPECT_EQ(describe(solve(items + knapsack)), "{} {a} {b}");
  // Each of these two would justify rewriting the other.
  EXPECT_EQ(describe(solve(items + knapsack + ":- #sum{5,a:a; 5,b:b; 7,c:c; 9,d:d} > 8.")), "{} {a} {b}");
  EXPECT_EQ(solve(items + knapsack + "#maximize{3:a; 2:b; 9:c; 8:d}.", {}).summary.costs,
            std::vector<solver::Weight>{-3});
}

TEST(SharedHeads, KeepTheAnswerSetsWhetherOnOrOff) {
  using reference::atom;
  for (std::uint32_t seed = 0; seed < seed_count(300); ++seed) {
    reference::Dice dice(seed);
    const auto any_atom = [&] { return atom("p", {reference::number(dice.between(1, 7))}); };
    const auto heads = dice.several(2, 2, [&] { return dice.several(3, 4, any_atom); });
    reference::Program program{{reference::choice_rule({any_atom()})}};
    for (int left = dice.between(3, 8); left > 0; --left) {
      const std::vector<reference::Atom> head = dice.percent(70) ? dice.pick(heads) : std::vector{any_atom()};
      program.statements.emplace_back(reference::disjunctive_rule(head, dice.several(0, 2, [&] {
        return reference::BodyItem(dice.percent(70) ? reference::positive(any_atom())
                                                    : reference::negative(any_atom()));
      })));
    }
    const std::string text = reference::to_text(program);
    ASSERT_EQ(describe(solve(text, all_answer_sets(), {}, {.techniques = {.shared_heads = seed % 4 != 0}})),
              describe(reference::answer_sets(program)))
        << text;
  }
}

TEST(LargeInput, HasItsOptimumWhenFewOfManyCostsArePaid) {
  constexpr int kRows = 4;
  constexpr int kColumns = 700;
  const auto cost = [](int row, int column) { return (column * 37 + row * 11) % 1009 + 1; };
  // Every row needs a column that is later than the last row's.
  std::vector<int> best(kColumns + 1, 0);
  for (int row = 1; row <= kRows; ++row) {
    std::vector<int> next(kColumns + 1, 1'000'000);
    for (std::size_t column = 1; column <= kColumns; ++column) {
      next[column] = std::min(next[column - 1], best[column - 1] + cost(row, static_cast<int>(column)));
    }
    best = next;
  }
  const std::string program = fmt::format(
      "1 {{ at(R,1..{0}) }} 1 :- R = 1..{1}. upto(R,C) :- at(R,C). upto(R,C-1) :- upto(R,C), C > 1."
      ":- at(R+1,C), upto(R,C). :~ at(R,C). [(C*37 + R*11) \\ 1009 + 1, R] #show.",
      kColumns, kRows);
  for (const auto strategy :
       {solver::OptimisationStrategy::kBranchAndBound, solver::OptimisationStrategy::kInterleaved}) {
    EXPECT_EQ(solve(program, {.strategy = strategy}).summary.costs, std::vector<solver::Weight>{best.back()});
  }
}

TEST(Counters, ShortenARefutationThatRestsOnCardinalities) {
  const std::string program = "1 { in(P,1..3) } 1 :- P = 1..13. :- H = 1..3, 5 { in(P,H) }.";
  const Solved with = solve(program, {}, {}, {.techniques = {.counting = false}});
  const Solved without = solve(program, {}, {}, {.techniques = {.counters = false, .counting = false}});
  EXPECT_EQ(describe(with) + describe(without), "nonenone");
  EXPECT_LT(3 * with.statistics.search.conflicts, without.statistics.search.conflicts);
}

TEST(Counters, KeepAnswerSetsOptimaAndReasons) {
  // Leaving a pigeon out is found only after the long refutation.
  const std::string pigeons =
      "1 { in(P,1..3) } 1 :- p(P). :- H = 1..3, 5 { in(P,H) }. #show. #show P : p(P).";
  for (const auto strategy :
       {solver::OptimisationStrategy::kBranchAndBound, solver::OptimisationStrategy::kCoreGuided}) {
    const Solved solved =
        solve(pigeons + "{ p(1..13) }. :~ not p(P), P = 1..13. [1,P]",
              {.limit = 0, .optimisation = Mode::kAllOptimal, .strategy = strategy, .projects = true});
    EXPECT_EQ(solved.summary.costs, std::vector<solver::Weight>{1});
    EXPECT_EQ(solved.optimal_models.size(), 13U);
  }
  const Explained got(pigeons + "p(1..14).", {});
  EXPECT_EQ(size_of(got.reasons.at(0)), 13U);
}

TEST(Threads, ProveTheOptimumAndEnumerate) {
  for (const std::size_t threads : {2U, 4U}) {
    EXPECT_EQ(solve(pigeons(7), {.threads = threads}).summary.costs, (std::vector<solver::Weight>{7, 0}));
    EXPECT_EQ(
        solve(pigeons(4), {.limit = 0, .optimisation = Mode::kIgnore, .threads = threads}).summary.models,
        120U);
    EXPECT_EQ(describe(solve(pigeons(8) + ":- used(8..9).", {.threads = threads})), "none");
    EXPECT_EQ(solve(pigeons(7), {.limit = 1, .threads = threads}).summary.models, 1U);
  }
}

TEST(Threads, StopAtTheTimeLimit) {
  EXPECT_EQ(run_hexane({"-t", "2", "--time-limit=0.1", "-q", "--without=counting,counted-bounds"},
                       pigeons(14) + ":- used(14..15).")
                .status,
            1);
}

/// A graph with some uncertain edges, and its walks of four steps, found by trying all.
class Walks {
 public:
  explicit Walks(std::uint32_t seed) {
    reference::Dice dice(seed);
    for (int from = 0; from < kNodes; ++from) {
      for (int to = 0; to < kNodes; ++to) {
        if (dice.percent(75)) {
          const int guard = dice.between(0, seed % 2 == 0 ? 0 : 2);
          edges_[{from, to}] = guard;
          program += fmt::format("e({},{}) :- on({}).\n", from, to, guard);
        }
      }
    }
  }

  AnswerSets answer_sets() const {
    AnswerSets all;
    for (int is_on = 1; is_on < 8; is_on += 2) {
      std::set<std::string> shown;
      for (int code = 0; code < kNodes * kNodes * kNodes * kNodes * kNodes; ++code) {
        std::array<int, 5> walk{};
        std::ranges::generate(
            walk, [rest = code]() mutable { return std::exchange(rest, rest / kNodes) % kNodes; });
        bool holds = walk[1] > walk[0] && walk[2] != walk[1] && walk[4] <= walk[3] && walk[4] >= walk[3] - 2;
        for (std::size_t step = 0; step < 4 && holds; ++step) {
          const auto edge = edges_.find({walk[step], walk[step + 1]});
          holds = edge != edges_.end() && (is_on >> edge->second) % 2 == 1;
        }
        if (holds) {
          shown.insert(fmt::format("far({},{})", walk[0], walk[4]));
        }
      }
      all.push_back({{shown.begin(), shown.end()}});
    }
    return all;
  }

  std::string program =
      "on(0). {on(1..2)}. #show far/2. far(A,E) :- e(A,B), e(B,C), e(C,D), e(D,E), A < B, B != C, E <= D, "
      "D-2 <= E.\n";

 private:
  static constexpr int kNodes = 9;

  std::map<std::pair<int, int>, int> edges_;
};

TEST(Joins, KeepTheirResultsWhenProjectedOrSplit) {
  for (std::uint32_t seed = 0; seed < seed_count(12); ++seed) {
    const Walks walks(seed);
    const Solved clever = solve(walks.program);
    const Solved plain =
        solve(walks.program, all_answer_sets(), {}, {.techniques = solver::Techniques::none()});
    EXPECT_EQ(describe(clever), describe(walks.answer_sets()));
    EXPECT_EQ(describe(plain), describe(clever));
    EXPECT_LE(clever.statistics.rules, plain.statistics.rules);
  }
}

TEST(Joins, SplitALongBody) {
  const std::string program =
      "n(1..12). {e(X,Y)} :- n(X), n(Y). far(A,E) :- e(A,B), e(B,C), e(C,D), e(D,E). :- not far(1,2). #show.";
  EXPECT_LT(solve(program, {}).statistics.rules, 10'000U);
  EXPECT_GT(solve(program, {}, {}, {.techniques = solver::Techniques::none()}).statistics.rules, 200'000U);
}

TEST(Joins, SeekInRanges) {
  for (std::uint32_t seed = 0; seed < seed_count(30); ++seed) {
    reference::Dice dice(seed);
    const std::vector<int> values = dice.several(40, 40, [&] { return dice.between(-50, 50); });
    const int width = dice.between(0, 9);
    std::set<std::pair<int, int>> pairs;
    for (const int low : values) {
      std::ranges::for_each(
          values, [&](int high) { pairs.emplace(low, low < high && high <= low + width ? high : low); });
    }
    const auto count =
        std::ranges::count_if(pairs, [](const auto& pair) { return pair.first != pair.second; });
    const std::string program = fmt::format(
        "v({}; a; \"s\"; #inf). n(N) :- N = #count {{ X,Y : v(X), v(Y), Y > X, X+{} >= Y }}. #show n/1.",
        fmt::join(values, ";"), width);
    EXPECT_EQ(describe(solve(program)), fmt::format("{{n({})}}", count));
  }
}

TEST(EarlyProjection, SparesAGuessItsRepeatedRules) {
  for (const std::string head : {"a(X) | b(X)", "{ a(X) }"}) {
    const Solved solved = solve("e(1..1000,1..3). " + head + " :- e(_,X).", all_answer_sets());
    EXPECT_EQ(solved.models.size(), 8U);
    EXPECT_LT(solved.statistics.rules, 100U);
  }
}

TEST(PartialChecks, SpareTheRestOfTheSearch) {
  const auto conflicts = [](bool is_on) {
    // The pigeons are hard, and all candidates fail on the small head cycle: it has a smaller model without
    // w.
    const std::string program = pigeons(8) + ":- used(8..9). a | b. a :- w. b :- w. w :- a, b. :- not w.";
    const Solved solved = solve(program, {}, {}, {.techniques = {.partial_checks = is_on}});
    EXPECT_EQ(describe(solved), "none");
    return solved.statistics.search.conflicts;
  };
  EXPECT_LE(conflicts(true), 1U);
  EXPECT_GT(conflicts(false), 100U);
}

}  // namespace hexane::tests::techniques_test
