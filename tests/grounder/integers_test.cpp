// Theory atoms: their syntax and errors, and the cases that are too wide for brute force.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/command_line.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::integers_test {

TEST(TheoryAtoms, HaveLocatedErrors) {
  expect_errors({
      {"&colour { x } = red.", "1:1", "no #theory declares it"},
      {"&dif { x - y } <= 1.", "1:1", "did you mean '&diff'"},
      {"&sum { x ^ y } <= 1.", "1:10", "unknown operator"},
      {"&sum { x } <=-1.", "1:12", "unknown operator"},
      {"&sum { x }.", "1:1", "needs one of"},
      {"&distinct { x; y } = 1.", "1:20", "nothing may follow"},
      {"a :- &dom { 1..2 } = x.", "1:6", "only in the head"},
      {"{ a }. &minimize { x } :- a.", "1:8", "without a body"},
      {"not &sum { x } <= 1.", "1:1", "cannot be negated"},
      {"a | &sum { x } <= 1.", "1:5", "cannot stand here"},
      {":- #count { 1 : &sum { x } <= 1 } > 0.", "1:17", "cannot stand here"},
      {"{ a }.\n&sum { x : a } <= 1.", "2:1", "is no fact"},
      {"p(1). p(2) :- &sum { X : p(X) } <= x.", "1:15", "depends on the atom's own rule"},
      {"&sum { X } <= 1.", "1:8", "unsafe"},
      {"a :- &sum { X } <= 1.", "1:13", "unsafe"},
      {"&sum { x * y * z } <= 1.", "1:1", "more than two variables"},
      {"&sum { x / 2 } <= 1.", "1:1", "only a number"},
      {"&sum { 1 / 0 } <= x.", "1:1", "undefined"},
      {"&diff { x + y } <= 1.", "1:1", "use &sum"},
      {"&dom { 1..2 } = 3.", "1:1", "expected a variable"},
      {"&disjoint { x; y }.", "1:1", "x@3"},
      {"&sum { f(1..2) } <= 1.", "1:11", "inside the name"},
      {"a.\n&sum { 4611686018427387904 * x } <= 1.", "2:1", "overflow"},
      {"&sum { 2 ** 40 * 2 ** 40 } <= x.", "1:1", "overflow"},
      {"&dom { 0..2**40 } = x.\n&sum { x * x } >= 1.", "2:1", "overflow"},
      {"#theory t { &a/0 : term, any }.", "1:13", "kind of terms"},
      {"#theory t { k {}; &a/0 : k, any; &a/0 : k, head }.", "1:34", "declared twice"},
      {"#theory t { k { + : 1, binary } }.", "1:31", "','"},
      {"asp 1 0 0\n9 4 0 1 7 0\n0\n", "2:8", "an earlier line"},
  });
  for (const auto& [program, place, words] :
       {ErrorCase{"&minimize { x }.", ":1:1:", "x has no lower bound"},
        {"&sum { x } >= y. &maximize { x }.", ":1:18:", "x has no upper bound"}}) {
    const CommandResult result = run_hexane({}, std::string(program));
    EXPECT_TRUE(result.status == 65 && contains(result.messages, place) && contains(result.messages, words))
        << result.messages;
  }
}

TEST(Integers, TakeNoLongerForWideRanges) {
  expect_answers({
      {"&diff { x - y } < 0. &diff { y - x } < 0.", "none"},
      {"&dom { 0..5 } = z. &sum { x; z } < y. &sum { y; z } < x.", "none"},
      {"&sum { 2*x; -2*y } = 1.", "none"},
      {"&distinct { x; x+0 }.", "none"},
      {"&distinct { x; y }. &sum { x } = y.", "none"},
      {"&diff { 0 - x } <= -1700000000000. &diff { x - y } <= -5.",
       "{dl(x,1700000000000) dl(y,1700000000005)}"},
      {"&dom { 5000000000 } = x.", "{__csp(x,5000000000)}"},
      {"&dom { 0..1000000 } = x. &sum { x*x } = 998001000000.", "{__csp(x,999000)}"},
      {"&dom { 1..39 } = p(I) :- I = 1..40. &distinct { p(I) : I = 1..40 }.", "none"},
      {"&dom { 0..380 } = p(I) :- I = 1..40. &disjoint { p(I)@10 : I = 1..40 }.", "none"},
  });
  const Solved best = solve(
      "&dom { 0..1000000000 } = x. &dom { 0..1000000000 } = y. &sum { 3*x; 5*y } <= 4000000001. &maximize { "
      "2*x; 3*y }.",
      {});
  EXPECT_EQ(best.summary.costs, std::vector<solver::Weight>{-2'600'000'000});
}

TEST(Integers, GiveAnAnswerSetOnceIfThereAreOnlyDifferences) {
  for (const std::string rule :
       {"c :- not not &diff { x - y } < -1.", "c :- &diff { x - y } < -1, not not d.",
        "c :- not &diff { x - y } < -1, not not &diff { y - z } < 0."}) {
    EXPECT_EQ(solve("{ b }. c :- b. d :- c. d :- not c. " + rule).models.size(), 3U) << rule;
  }
}

TEST(Integers, ShowTheValuesThatCount) {
  expect_answers({
      {"{ a }. &diff { 0 - x } <= -1 :- a.", "{} {a dl(x,1)}"},
      {"&diff { x - 0 } <= -3. &diff { y - x } <= 5.", "{dl(x,-3) dl(y,0)}"},
      {"p. p :- &diff { x - x } <= 0. #show p/0.", "{dl(x,0) p}"},
      {"#const sum = 1. #const n = 2. &sum { x(n*2) } = n.", "{__csp(x(4),2)}"},
      {"&dom { 1 } = x. &dom { 2 } = y(1). &dom { 3 } = y(1,1). &show { x; y/1 }.",
       "{__csp(x,1) __csp(y(1),2)}"},
      {"&dom { 1 } = x. &sum { x; x } = y.", "{__csp(x,1) __csp(y,1)}"},
  });
  // The lower bounds of x and y do not meet a bound on x + y.
  const std::string sum_of_two = "{ a }. :~ a. [1] &dom { 0..2 } = x. &dom { 0..2 } = y. &sum { x; y } >= 2.";
  EXPECT_EQ(solve(sum_of_two, {.verifies = true}).summary.costs, std::vector<solver::Weight>{0});
}

constexpr std::string_view kTheory =
    "#theory t { k { - : 3, unary; + : 1, binary, left; ^ : 2, binary, right; !> : 0, binary, left }; "
    "&a/0 : k, {=, <!}, k, any; &sum/0 : k, head; &d/1 : k, directive }.\n";

TEST(TheoryAtoms, ThatAreDeclaredMeanNothing) {
  EXPECT_EQ(describe(solve(
                fmt::format("{} p :- &a {{ x }}. &sum {{ x }}. q :- &a {{ y }}. &a {{ y }} :- p.", kTheory))),
            "{} {p q}");
  const std::string program = fmt::format(
      "{} {{ p }}. &d(1) {{ 1 + 2 + -3 ^ a ^ b !> [c, {{}}, (d,)], \"e\" : p }}. &a {{}} <! 1 :- p. q :- &a "
      "{{ z }}.",
      kTheory);
  const std::string text = run_hexane({"ground", "--text"}, program).out;
  EXPECT_TRUE(contains(text, R"(&d(1) { ((1 + 2) + ((-3) ^ (a ^ b))) !> [c,{},(d,)], "e" : p }.)")) << text;
  const std::string aspif = run_hexane({"ground"}, program).out;
  for (const std::string& again : {text, aspif, run_hexane({"ground"}, aspif).out}) {
    EXPECT_EQ(describe(solve(again)), "{} {p} {p q} {q}") << again;
  }
}

TEST(Integers, AreMinimisedFromTheCommandLine) {
  const std::string program =
      "1 { a; b } 1. &diff { 0 - x } <= -7 :- a. &diff { 0 - x } <= 4 :- b. &diff { x - y } <= 0.";
  const CommandResult result =
      run_hexane({"--minimize-variable=x", "--propagate=full", "--quiet=1", "-V0"}, program);
  EXPECT_EQ(result.out, "b dl(x,-4) dl(y,0)\nOptimization: -4\nOPTIMUM FOUND\n");
  EXPECT_TRUE(result.status == 30 && contains(result.messages, "ignoring --propagate"));
  EXPECT_EQ(run_hexane({"--minimize-variable=x,-5"}, program).status, 20);
  for (const std::string wrong : {"--minimize-variable=z", "--minimize-variable=X", "--rdl"}) {
    EXPECT_EQ(run_hexane({wrong}, program).status, 65) << wrong;
  }
}

TEST(Integers, AreAddedUpInAnExplanation) {
  const auto steps = [](const std::string& program) { return run_hexane({"explain"}, program).out; };
  const std::string cycle = steps("d(a,b,3; b,c,4; c,a,-5). &diff { X - Y } <= -D :- d(X,Y,D).");
  EXPECT_TRUE(contains(cycle, "which is 2 too few") && !contains(cycle, "&(")) << cycle;
  const std::string full =
      steps("job(a,30; b,40; c,20). &dom { 0..80-D } = s(J) :- job(J,D). &disjoint { s(J)@D : job(J,D) }.");
  EXPECT_TRUE(contains(full, "take 90 = 30 + 40 + 20, and must lie between 0 and 80, which is 10 too few"))
      << full;
}

TEST(Integers, AreCostsInExplanations) {
  const std::string gain =
      "most(7). &dom { 0..9 } = x. &sum { x } <= M :- most(M). need(2). &sum { x } >= N :- need(N).";
  const CommandResult higher = run_hexane({"explain", "--why-not-cheaper"}, gain + "&maximize { x }.");
  EXPECT_TRUE(contains(higher.out, "present  most(7)") && !contains(higher.out, "need(2)")) << higher.out;
  const CommandResult lower = run_hexane({"explain", "--why-not-cheaper"}, gain + "&minimize { x }.");
  EXPECT_TRUE(contains(lower.out, "present  need(2)") && !contains(lower.out, "most(7)")) << lower.out;

  const std::string mixed = "{ a }. &dom { 0..9 } = x. &sum { x } >= 4 :- a. &minimize { x }. :~ not a. [1]";
  EXPECT_EQ(run_hexane({"explain", "--why-not-cheaper"}, mixed).status, 65);
  EXPECT_TRUE(contains(run_hexane({"explain", "--why-not=a"}, mixed).out, "costs 4, which is 3 more"));
  EXPECT_TRUE(contains(run_hexane({"--costs"}, mixed).messages, "leaves this out"));
}

TEST(Integers, AreNotViolatedByAPlanJustToLowerACost) {
  const TemporaryFolder folder;
  const std::string out =
      run_hexane({"explain", "--plan", folder.write("plan.lp", "a. b.")},
                 "{ a; b }. :- a, b. &dom { 0..9 } = x. &sum { x } >= 1. &minimize { x }.")
          .out;
  EXPECT_TRUE(contains(out, "has 1 violation") && contains(out, ":- a, b.")) << out;
}

TEST(Integers, DecideWhatCompareSeesOfAnswerSets) {
  const TemporaryFolder folder;
  const std::string against = "--against=" + folder.write("model.lp", "{ a; b }. :- a, b.");
  const std::string choice = "{ a; b }. &diff { x - y } <= -1 :- a. ";
  const CommandResult same = run_hexane({"compare", against}, choice + "&diff { y - x } <= 0 :- b.");
  EXPECT_TRUE(same.status == 0 && contains(same.messages, "not at the values")) << same.out;
  EXPECT_EQ(run_hexane({"compare", against}, choice + "&diff { y - x } <= 1 :- b.").status, 2);
  EXPECT_EQ(run_hexane({"compare", against}, choice + "&minimize { x }.").status, 65);
}

}  // namespace hexane::tests::integers_test
