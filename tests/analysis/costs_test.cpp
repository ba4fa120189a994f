// Itemised costs, what a demand costs, and plans, against brute force.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <map>

#include "tests/analysis/explained.hpp"
#include "tests/reference/dice.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::costs_test {

using analysis::Question;
using reference::Cost;
using Atoms = std::set<std::string>;

reference::Program program_with_costs(std::uint32_t seed) {
  reference::Features features = reference::random_features(seed, reference::kAllFeatures);
  features.optimization = features.choices = true;
  features.show = false;
  return reference::random_program(seed, features);
}

Cost without_zeros(Cost cost) {
  std::erase_if(cost, [](const auto& level) { return level.second == 0; });
  return cost;
}

Cost cost_of(const std::vector<std::int64_t>& costs, const std::vector<std::int64_t>& priorities) {
  Cost cost;
  for (std::size_t level = 0; level < costs.size(); ++level) {
    cost[priorities.at(level)] = costs[level];
  }
  return without_zeros(cost);
}

Cost plus(Cost cost, const std::vector<analysis::Payment>& payments) {
  std::ranges::for_each(payments, [&](const analysis::Payment& one) { cost[one.priority] += one.weight; });
  return without_zeros(cost);
}

std::size_t distance(const Atoms& one, const Atoms& other) {
  std::vector<std::string> different;
  std::ranges::set_symmetric_difference(one, other, std::back_inserter(different));
  return different.size();
}

Atoms texts(const std::vector<grounder::Symbol>& symbols, const Explained& got) {
  Atoms atoms;
  std::ranges::for_each(symbols, [&](grounder::Symbol symbol) { atoms.insert(got.text_of(symbol)); });
  return atoms;
}

TEST(RandomCosts, ThePaymentsAddUpToTheCosts) {
  std::uint32_t payments = 0;
  for (std::uint32_t seed = 0; seed < seed_count(300) && !HasFailure(); ++seed) {
    const reference::Program program = program_with_costs(seed);
    SCOPED_TRACE(reference::to_text(program));
    tools::Control control;
    control.add_text("test.lp", reference::to_text(program));
    const tools::PartCall base{control.context().symbols.intern("base")};
    seed % 2 == 0 ? control.ground_once(all_answer_sets(), true)
                  : control.ground({&base, 1}, all_answer_sets());
    std::vector<Cost> found;
    hex::Summary summary;
    control.steps().solve(
        all_answer_sets(),
        [&](const hex::Model& model) {
          const std::vector<analysis::Payment> paid = control.paid_by(model);
          found.push_back(plus({}, paid));
          payments += paid.empty() ? 0U : 1U;
        },
        summary);
    std::vector<Cost> expected;
    std::ranges::transform(reference::answer_sets(program), std::back_inserter(expected),
                           &reference::AnswerSet::cost);
    EXPECT_TRUE(std::ranges::is_permutation(found, expected));
  }
  EXPECT_GE(payments, seed_count(300) / 5);
}

TEST(RandomCosts, ThoseOfWhyNotAreTheLeast) {
  std::uint32_t dearer = 0;
  for (std::uint32_t seed = 0; seed < seed_count(400) && !HasFailure(); ++seed) {
    const reference::Program program = program_with_costs(seed);
    const AnswerSets all = reference::answer_sets(program);
    const auto dearest = std::ranges::max_element(all, reference::is_cheaper, &reference::AnswerSet::cost);
    if (all.empty() || dearest->shown.empty() || dearest->cost.empty()) {
      continue;
    }
    const std::string atom = dearest->shown[seed % dearest->shown.size()];
    SCOPED_TRACE(reference::to_text(program) + atom);
    AnswerSets with_atom;
    std::ranges::copy_if(all, std::back_inserter(with_atom),
                         [&](const auto& one) { return std::ranges::count(one.shown, atom) > 0; });
    const Explained got(reference::to_text(program), {.premise = {{analysis::Premise::Kind::kNever, atom}}});
    const analysis::CostComparison costs = got.explanation.counterexample.value_or(analysis::Counterexample())
                                               .costs.value_or(analysis::CostComparison());
    const Cost least = reference::optimal_answer_sets(with_atom).front().cost;
    const AnswerSets best = reference::optimal_answer_sets(all);
    EXPECT_TRUE(costs.bill.is_proved && cost_of(costs.bill.costs, costs.bill.priorities) == least);
    EXPECT_EQ(cost_of(costs.optimum, costs.bill.priorities), best.front().cost);
    EXPECT_EQ(plus(best.front().cost, costs.bill.paid), plus(least, costs.saved));
    const auto from_shown = [&](const auto& one) {
      return distance({one.shown.begin(), one.shown.end()}, texts(costs.shown, got));
    };
    EXPECT_EQ(costs.change.add.size() + costs.change.remove.size(),
              from_shown(std::ranges::min(best, {}, from_shown)));
    dearer += least != best.front().cost ? 1U : 0U;
  }
  EXPECT_GE(dearer, seed_count(400) / 40);
}

analysis::PlanCheck check_of(const Explained& got) {
  return got.explanation.plan.value_or(analysis::PlanCheck());
}

Question about_plan(const Atoms& plan) {
  return {.kind = Question::Kind::kPlan,
          .plan_name = "plan.lp",
          .plan_text = fmt::format("{}.", fmt::join(plan, ". "))};
}

/// `p(` for `p(1,2)`, with a comma for each further argument.
std::string predicate_of(const std::string& atom) {
  std::string predicate = atom.substr(0, atom.find('('));
  int depth = 0;
  for (const char character : atom) {
    depth += (character == '(' ? 1 : 0) - (character == ')' ? 1 : 0);
    predicate.append(depth == 1 && (character == '(' || character == ',') ? 1 : 0, character);
  }
  return predicate;
}

TEST(RandomPlans, AgreeOrHaveAViolationAndANearestAnswerSet) {
  std::array<std::uint32_t, 2> verdicts{};
  for (std::uint32_t seed = 0; seed < seed_count(400) && !HasFailure(); ++seed) {
    const reference::Program program = program_with_costs(seed);
    const AnswerSets all = reference::answer_sets(program);
    reference::Dice dice(seed);
    Atoms plan;
    Atoms predicates;
    for (const reference::AnswerSet& one : all) {
      for (const std::string& atom :
           dice.percent(300 / static_cast<int>(all.size()) + 1) ? one.shown : std::vector<std::string>()) {
        if (dice.percent(50)) {
          plan.insert(atom);
          predicates.insert(predicate_of(atom));
        }
      }
    }
    if (plan.empty()) {
      continue;
    }
    SCOPED_TRACE(reference::to_text(program) + about_plan(plan).plan_text.value_or(""));
    const auto from_plan = [&](const reference::AnswerSet& one) {
      Atoms covered;
      std::ranges::copy_if(one.shown, std::inserter(covered, covered.end()),
                           [&](const auto& atom) { return predicates.contains(predicate_of(atom)); });
      return distance(covered, plan);
    };
    const std::size_t least = from_plan(std::ranges::min(all, {}, from_plan));
    const analysis::PlanCheck check = check_of(Explained(reference::to_text(program), about_plan(plan)));
    const analysis::Difference nearest = check.nearest.value_or(analysis::Difference());
    EXPECT_EQ(check.is_consistent, least == 0);
    EXPECT_EQ(nearest.add.size() + nearest.remove.size(), least);
    // To leave out a true `#external` atom violates no instance.
    EXPECT_TRUE((check.violations.empty() && check.underivable.empty()) == (least == 0) ||
                (least > 0 && reference::to_text(program).find("[true]") != std::string::npos));
    ++verdicts.at(least == 0 ? 0 : 1);
  }
  EXPECT_GE(std::min(verdicts[0], verdicts[1]), seed_count(400) / 20);
}

/// A random roster, and all that is wrong with it, found by loops.
struct Roster {
  static constexpr int kPeople = 3;
  static constexpr int kDays = 4;

  explicit Roster(std::uint32_t seed) {
    reference::Dice dice(seed);
    const int most = dice.between(1, 3);
    text = fmt::format(
        "1 {{ on(P,D) : P = 1..{0} }} 2 :- D = 1..{1}.\n:- on(P,D), away(P,D).\nbusy(P,D) :- on(P,D).\n:- "
        "busy(P,D), busy(P,D+1).\n"
        ":- P = 1..{0}, #count {{ D : on(P,D) }} > {2}.\n#defined away/2.\n",
        kPeople, kDays, most);
    std::map<int, int> by_day;
    for (int person = 1; person <= kPeople + 1; ++person) {
      int count = 0;
      for (int day = 1; day <= kDays; ++day) {
        const bool is_away = dice.percent(20);
        text += is_away ? fmt::format("away({},{}). ", person, day) : "";
        if (dice.percent(person > kPeople ? 10 : 45)) {
          add(person, day, is_away);
          by_day[day] += person <= kPeople ? 1 : 0;
          ++count;
        }
      }
      note(person <= kPeople && count > most, fmt::format("5 {}", person));
    }
    for (int day = 1; day <= kDays; ++day) {
      note(by_day[day] < 1 || by_day[day] > 2, fmt::format("1 {}", day));
    }
  }

  void add(int person, int day, bool is_away) {
    const std::string atom = fmt::format("on({},{})", person, day);
    note(is_away, fmt::format("2 {} {}", person, day));
    note(plan.contains(fmt::format("on({},{})", person, day - 1)), fmt::format("4 {} {}", person, day - 1));
    plan.insert(atom);
    if (person > kPeople) {
      underivable.insert(atom);
    }
  }
  void note(bool is_violated, const std::string& instance) {
    if (is_violated) {
      violations.insert(instance);
    }
  }

  std::string text;
  Atoms plan;
  /// Each is a line, and the values of its variables.
  std::multiset<std::string> violations;
  Atoms underivable;
};

TEST(RandomPlans, ListExactlyTheViolatedInstances) {
  for (std::uint32_t seed = 0; seed < seed_count(200) && !HasFailure(); ++seed) {
    const Roster roster(seed);
    if (roster.plan.empty()) {
      continue;
    }
    SCOPED_TRACE(roster.text + about_plan(roster.plan).plan_text.value_or(""));
    const Explained got(roster.text, about_plan(roster.plan));
    std::multiset<std::string> violations;
    for (const analysis::Step& one : check_of(got).violations) {
      std::string instance = std::to_string(got.line_of(one.rule));
      std::ranges::for_each(one.values,
                            [&](const auto& value) { instance += " " + got.text_of(value.second); });
      violations.insert(instance);
    }
    Atoms underivable;
    std::ranges::for_each(check_of(got).underivable,
                          [&](const auto& fact) { underivable.insert(got.text_of(fact.atom)); });
    EXPECT_EQ(violations, roster.violations);
    EXPECT_EQ(underivable, roster.underivable);
  }
}

}  // namespace hexane::tests::costs_test
