#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "tools/library/hexane.hpp"

namespace hexane::tests::library_test {

using hexane::Literal;
using hexane::Terms;

std::vector<Terms> all_symbols(const Program& program) {
  std::vector<Terms> all;
  program.solve([&](const AnswerSet& answer_set) {
    all.push_back(answer_set.symbols);
    return true;
  });
  std::ranges::sort(all);
  return all;
}

/// No two atoms of `in/1` hold together.
class AtMostOne final : public Propagator {
 public:
  void init(PropagationSetup& setup) override {
    std::ranges::for_each(setup.atoms("in", 1), [&](const auto& atom) { setup.add_watch(atom.second); });
    EXPECT_EQ(setup.value(setup.literal("missing")), false);
    EXPECT_THROW(setup.add_watch(1000), Error);
  }
  void propagate(Propagation& search, const std::vector<Literal>& changes) override {
    true_.insert(true_.end(), changes.begin(), changes.end());
    if (true_.size() > 1) {
      EXPECT_FALSE(search.add_nogood({true_[0], true_[1]}));
    }
  }
  void undo(const std::vector<Literal>& changes) override { true_.resize(true_.size() - changes.size()); }

 private:
  std::vector<Literal> true_;
};

TEST(Library, AsksAPropagatorAndCitesIt) {
  Program program;
  program.add("{ in(1..3) }. #external need(1..2). :- need(X), not in(X).");
  Solver solver(program);
  solver.add_propagator("one", std::make_shared<AtMostOne>());
  solver.ground();
  int count = 0;
  solver.solve([&](const AnswerSet&) { return ++count > 0; });
  EXPECT_EQ(count, 4);
  solver.assign_external("need(1)", true);
  solver.assign_external("need(2)", true);
  const Explanation::Argument argument = solver.ask({}).reasons.at(0);
  EXPECT_EQ(argument.reason.present, (Terms{"need(1)", "need(2)"}));
  EXPECT_TRUE(std::ranges::any_of(
      argument.steps, [](const auto& step) { return step.place.starts_with("<propagator one>"); }));
}

TEST(Library, SolvesInStepsAndAnswersQuestions) {
  Program program;
  program.add("#external rain. at(0).\n#program step(t). { at(t) } :- at(t-1).\n:- at(t), rain.", "walk.lp");
  Solver solver(program);
  solver.ground();
  solver.ground("step", {"1"});
  int count = 0;
  EXPECT_TRUE(solver.solve([&](const AnswerSet&) { return ++count < 1; }));
  solver.ground("step", {"2"});
  EXPECT_TRUE(solver.solve([&](const AnswerSet&) { return ++count > 0; }, {{"at(1)", true}}));
  EXPECT_EQ(count, 3);

  solver.assign_external("rain", true);
  const Explanation why = solver.ask({.domain = {"rain"}, .why_not = "at(1)"});
  EXPECT_EQ(why.reasons.at(0).reason.present, Terms{"rain"});
  EXPECT_EQ(why.reasons.at(0).steps.at(0).place, "walk.lp:3");
  EXPECT_EQ(solver.ask({.kind = Question::Kind::kRepairs, .why_not = "at(1)"}).edits.at(0).remove,
            Terms{"rain"});
  solver.release_external("rain");
  EXPECT_TRUE(solver.ask({.why_not = "at(1)"}).is_consistent);
  EXPECT_THROW(solver.add("#include <incmode>."), Error);
  EXPECT_THROW(solver.ground("step", {"1"}), Error);
}

TEST(Library, SolvesAndExplains) {
  Program program;
  program.add_source(
      "size", {InputKind::kPredicate, InputKind::kTerm}, 1, [](const std::vector<Input>& inputs) {
        return std::vector<Terms>{{fmt::format("{}({})", inputs[1].term, inputs[0].extension.size())}};
      });
  program.add("{p(1..2)}. n(X) :- &size[p,f](X). :~ not n(f(1)). [1] #show p/1.");
  EXPECT_EQ(all_symbols(program), (std::vector<Terms>{{"p(1)"}, {"p(2)"}}));
  int seen = 0;
  EXPECT_TRUE(program.solve([&](const AnswerSet&) { return ++seen < 1; }));
  EXPECT_EQ(seen, 1);
  EXPECT_FALSE(program.explain());

  program.add("a. :- a, not b.");
  const Reason reason = program.explain({"a", "b"}).value();
  EXPECT_TRUE(reason.present == Terms{"a"} && reason.absent == Terms{"b"} && reason.is_minimal);
}

template <typename Asked>
void expect_costs_and_plans(Asked& asked) {
  const Report why_not = asked.report({.why_not = "duty(ben,1)"});
  EXPECT_TRUE(why_not.is_consistent && why_not.costs == std::vector<std::int64_t>{5} &&
              why_not.optimum == std::vector<std::int64_t>{2});
  EXPECT_TRUE(why_not.paid.at(0).comment == "Ben would like day 1 off" && why_not.saved.at(0).weight == 2);
  const Report plan = asked.check_plan("duty(ada,1). duty(ada,2). duty(cleo,2).");
  EXPECT_TRUE(!plan.is_consistent && plan.violations.size() == 2 &&
              plan.underivable == Terms{"duty(cleo,2)"});
  EXPECT_EQ(plan.remove, (Terms{"duty(ada,2)", "duty(cleo,2)"}));
  EXPECT_NE(plan.plain.find("Someone must be on duty on day 3."), std::string::npos);
  Terms paid;
  asked.itemise([&](const AnswerSet& /*answer_set*/, const std::vector<Citation>& citations) {
    paid.push_back(citations.at(0).instance);
    return true;
  });
  EXPECT_EQ(paid, Terms{":~ duty(ada,3). [2]"});
}

TEST(Library, ReportsCostsAndPlans) {
  Program program;
  program.load("examples/duty.lp");
  expect_costs_and_plans(program);
  Solver solver(program);
  solver.ground();
  expect_costs_and_plans(solver);
}

TEST(Library, PassesErrorsOn) {
  Program program;
  EXPECT_THROW(program.load("no such file"), Error);
  program.add("a.");
  EXPECT_THROW(program.solve([](const AnswerSet&) -> bool { throw std::range_error("mine"); }),
               std::range_error);
  program.add("p(X).");
  EXPECT_THROW(program.explain(), Error);
}

TEST(Library, GivesTheValuesOfIntegersInSteps) {
  Program program;
  program.add("&diff { 0 - t(0) } <= -5. #program step(k). &diff { t(k-1) - t(k) } <= -10*k.");
  Solver solver(program);
  solver.ground();
  std::map<std::string, std::int64_t> values;
  for (const std::string step : {"1", "2"}) {
    solver.ground("step", {step});
    solver.solve([&](const AnswerSet& answer_set) {
      values = answer_set.values();
      return true;
    });
  }
  EXPECT_EQ(values, (std::map<std::string, std::int64_t>{{"t(0)", 5}, {"t(1)", 15}, {"t(2)", 35}}));
}

}  // namespace hexane::tests::library_test
