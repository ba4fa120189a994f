#include <gtest/gtest.h>

#include "tests/support/solve.hpp"

namespace hexane::tests::language_test {

TEST(Terms, PrintAsTheyAreRead) {
  expect_answers({
      {"p(f(a,g(-1)),-b,_c,d').", "{p(f(a,g(-1)),-b,_c,d')}"},
      {"p((),(1,),(1,2),(3)).", "{p((),(1,),(1,2),3)}"},
      {R"(p("a\"b\\c\n").)", R"({p("a\"b\\c\n")})"},
      {"p(#inf,#sup).", "{p(#inf,#sup)}"},
      {"p(0x1F,0o17,0b101).", "{p(31,15,5)}"},
      {"p(9223372036854775807,-9223372036854775807-1).", "{p(9223372036854775807,-9223372036854775808)}"},
  });
}

TEST(Terms, AreTotallyOrdered) {
  const std::vector<std::string> rising{"#inf",  "-5000000000000000000",
                                        "-1",    "2",
                                        "10",    "5000000000000000000",
                                        "a",     "b",
                                        "\"a\"", "\"b\"",
                                        "f(1)",  "f(a)",
                                        "g(0)",  "f(0,0)",
                                        "#sup"};
  for (std::size_t left = 0; left < rising.size(); ++left) {
    for (std::size_t right = 0; right < rising.size(); ++right) {
      expect_answers(
          {{"less :- " + rising[left] + " < " + rising[right] + ".", left < right ? "{less}" : "{}"}});
    }
  }
}

TEST(Terms, Compute) {
  expect_answers({
      {"p(2+3*4, (2+3)*4, 10-3-2, 2**3**2).", "{p(14,20,5,512)}"},
      {R"(p(7/2, -7/2, 7\3, -7\3).)", "{p(3,-3,1,-1)}"},
      {"p(6&3, 6?3, 6^3, ~6, |2-9|).", "{p(2,7,5,-7,7)}"},
      {"p(2**40, 2**62/2**61).", "{p(1099511627776,2)}"},
      {"p(2**62). q(X-1+1) :- p(X). same :- p(X), q(X). #show same/0.", "{same}"},
      {"p(5). q(X) :- p(2*X+1). r(X) :- p(2*X). s(X) :- p(-X).", "{p(5) q(2) s(-5)}"},
  });
}

TEST(Terms, WithoutAValueDropTheirInstance) {
  expect_answers({
      {R"(p(1/0). p(1\0). p(a+0). p("s"*1). p(|f(1)|). p(1..a).)", "{}"},
      {"n(0;2;x). p(4/X) :- n(X). #show p/1.", "{p(2)}"},
      {"a :- not p(1/0).", "{}"},
  });
}

TEST(Terms, ExpandIntervalsAndPools) {
  expect_answers({
      {"p(1..3). q(3..1).", "{p(1) p(2) p(3)}"},
      {"p(1..2,(a;b)).", "{p(1,a) p(1,b) p(2,a) p(2,b)}"},
      {"p(1,2;3).", "{p(1,2) p(3)}"},
      {"p((1..2)*10).", "{p(10) p(20)}"},
      {"p(2). a :- p(1..3). b :- p(4;5).", "{a p(2)}"},
      {"p(X,Y) :- X = 1..2, Y = X..2.", "{p(1,1) p(1,2) p(2,2)}"},
  });
}

TEST(Rules, HaveStableModels) {
  expect_answers({
      {"a. b :- a. c :- d.", "{a b}"},
      {"a :- not b. b :- not a.", "{a} {b}"},
      {"a :- not a.", "none"},
      {"{c}. a :- b. b :- a. a :- c.", "{} {a b c}"},
      {"a :- not not a.", "{} {a}"},
      {"{a; b}. :- a, not b.", "{} {a b} {b}"},
      {"{a}. not a.", "{}"},
      {"{a}. not not a.", "{a}"},
      {"a :- #true. b :- #false. c :- not #false.", "{a c}"},
      {"{a}. #false :- a.", "{}"},
      {"{a; -a}.", "{} {-a} {a}"},
      {"p(1). -p(X) :- p(X).", "none"},
  });
}

TEST(Rules, BindVariables) {
  expect_answers({
      {"e(1,2;2,3). t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), t(Y,Z). #show t/2.", "{t(1,2) t(1,3) t(2,3)}"},
      {"n(0). n(X+1) :- n(X), X < 2.", "{n(0) n(1) n(2)}"},
      {"p(f(1,2);f(3,3);g(4,4)). q(X) :- p(f(X,X)). #show q/1.", "{q(3)}"},
      {"p(X,Y) :- (X,f(Y)) = (1,f(2)).", "{p(1,2)}"},
      {"e(1,2). a :- e(_,_). b :- not e(1,_). c :- not e(2,_).", "{a c e(1,2)}"},
      {"p(X) :- X = 1..5, X != 2, X >= 2, not X > 4.", "{p(3) p(4)}"},
  });
}

TEST(Heads, Choose) {
  expect_answers({
      {"1 {a; b} 1.", "{a} {b}"},
      {"{a; b; c} = 2.", "{a b} {a c} {b c}"},
      {"{a; b} != 1.", "{} {a b}"},
      {"{a : b}. {b}.", "{} {a b} {b}"},
      {"{p(X) : X = 1..2} >= 2.", "{p(1) p(2)}"},
      {"1 { }.", "none"},
      {"#sum {2,a : a; 3,b : b; 5,c : c} = 5.", "{a b} {c}"},
      {"#count {x : a; x : b} = 1.", "{a} {a b} {b}"},
      {"#min {1 : a; 2 : b} = 2.", "{b}"},
      {"#max {1 : a; 2 : b} = 2.", "{a b} {b}"},
  });
}

TEST(Heads, WithDisjunctionAreMinimal) {
  expect_answers({
      {"a | b.", "{a} {b}"},
      {"a ; b. a :- b.", "{a}"},
      {"a | b. a :- b. b :- a.", "{a b}"},
      {"a | b. b | c. a | c.", "{a b} {a c} {b c}"},
      {"a | not a.", "{} {a}"},
      {"p(X) : X = 1..2.", "{p(1)} {p(2)}"},
      {"{c}. a : c ; b.", "{a c} {b} {b c}"},
      {"x | y. x :- w. y :- w. w :- x. :- not w.", "none"},
      {"x | y. x :- w. y :- w. w :- x. w :- y. :- not w.", "{w x y}"},
  });
}

// As in clingo. The reference makes one disjunct of each instance, and so finds no answer set for the first.
TEST(Heads, MergeTheInstancesOfAnElementThatHaveTheSameAtom) {
  expect_answers({
      {"q(1). q(2) : q(X).", "{q(1) q(2)}"},
      {"q(1). q(2) : q(1); q(2) : q(2).", "none"},
  });
}

TEST(Bodies, HaveConditionalLiterals) {
  expect_answers({
      {"{p(1..2)}. all :- p(X) : X = 1..2.", "{} {all p(1) p(2)} {p(1)} {p(2)}"},
      {"a :- b : c.", "{a}"},
      {"{c}. a :- b : c.", "{a} {c}"},
      {"n(2;5). least(X) :- n(X), X <= Y : n(Y). #show least/1.", "{least(2)}"},
      {"a :- a : a.", "{a}"},
  });
}

TEST(Bodies, HaveAggregates) {
  expect_answers({
      {"p(1,a;1,b;2,a). n(N) :- N = #count {X : p(X,_)}. #show n/1.", "{n(2)}"},
      {"p(3,a;3,b). s(S,T) :- S = #sum {X : p(X,Y)}, T = #sum {X,Y : p(X,Y)}. #show s/2.", "{s(3,6)}"},
      {"s(S,T) :- S = #sum {-2; 5; x}, T = #sum+ {-2; 5}.", "{s(3,5)}"},
      {"m(A,B) :- A = #min {3; x}, B = #max {3; x}.", "{m(3,x)}"},
      {"m(A,B) :- A = #min {X : p(X)}, B = #max {X : p(X)}.", "{m(#sup,#inf)}"},
      {"{a; b}. s(S) :- S = #sum {1 : a; -3 : b}.", "{a b s(-2)} {a s(1)} {b s(-3)} {s(0)}"},
      {"{a; b}. :- not 1 {a; b} 1.", "{a} {b}"},
      {"{a; b}. :- 1 < #sum {1 : a; 2 : b} < 3.", "{} {a} {a b}"},
  });
}

TEST(Bodies, HaveRecursiveAggregates) {
  expect_answers({
      {"a :- 1 {a}.", "{}"},
      {"{c}. a :- 1 {b; c}. b :- a.", "{} {a b c}"},
      {"a :- not {a} 0.", "{} {a}"},
      {"a :- #sum {1 : a; -1 : b} >= 0. b :- a.", "none"},
      {"a :- #sum {1 : a; -1 : b} >= 0. b :- a. a :- b.", "{a b}"},
      {"a :- {a; b} != 1. a :- b. b :- a.", "{a b}"},
      {"a :- {a; b} != 1. b :- a.", "none"},
  });
}

TEST(Directives, GiveCosts) {
  expect_answers({
      {"{a}. :~ a. [2]", "{} {a}[2@0]"},
      {"a. b. :~ a. [2@1] :~ b. [2@1]", "{a b}[2@1]"},
      {"a. b. :~ a. [2@1,x] :~ b. [2@1,y] :~ b. [-1@3]", "{a b}[-1@3 4@1]"},
      {"{p(1..2)} = 1. #minimize {X@X : p(X)}.", "{p(1)}[1@1] {p(2)}[2@2]"},
      {"{a}. #maximize {3 : a}.", "{} {a}[-3@0]"},
  });
}

TEST(Directives, Show) {
  expect_answers({
      {"a. #show.", "{}"},
      {"p. p(1). -p(2). #show p/1.", "{p(1)}"},
      {"p(1). -p(2). #show -p/1.", "{-p(2)}"},
      {"{a}. #show 7 : a.", "{} {7 a}"},
      {"a. #show a.", "{a}"},
      {"{a; b}. #show a/0.", "{} {} {a} {a}"},
  });
}

TEST(Directives, DefineConstantsAndParts) {
  expect_answers({
      {"p(n). #const n = m+1. #const m = 2.", "{p(3)}"},
      {"#const n = 1. n. p(n(n)).", "{n p(n(1))}"},
      {"#const n = 1. [default] #const n = 2. [override] p(n).", "{p(2)}"},
      {"a. #program later(t). b(t). #program base. c.", "{a c}"},
      {"#defined p/1. a :- not p(1).", "{a}"},
  });
}

TEST(Directives, DeclareExternals) {
  expect_answers({
      {"#external e. a :- not e.", "{a}"},
      {"#external e. [true] a :- e.", "{a e}"},
      {"#external e(X) : X = 1..2. [free] :- e(2).", "{} {e(1)}"},
      {"#external e. {a}. e :- a.", "{} {a e}"},
  });
}

TEST(Directives, ExternalsKeepTheirValueInRecursiveFormulas) {
  expect_answers({
      {"#external x. [true] a :- #sum {1 : a; -1 : x} >= 0.", "{x}"},
      {"#external p(1). [free] p(2) :- #sum {1 : p(2); -1 : p(1)} >= 0.", "{p(1)} {p(2)}"},
      {"#external x. [true] a :- a : a, x.", "{a x}"},
      {"#external b. a :- #sum {1 : a; -1 : b} >= 0. b :- a. a :- b.", "{a b}"},
      {"#external b. {c}. :- not c. a :- #sum {1 : a; -1 : b} >= 0. b : c :- a. a :- b.", "{a b c}"},
  });
}

TEST(Directives, HeuristicsKeepTheAnswerSets) {
  expect_answers({{"{a; b} = 1. #heuristic a : not b. [1@2, true] #heuristic b. [3, level]", "{a} {b}"}});
}

TEST(Directives, Project) {
  expect_answers(
      {
          {"{a; b}. #show a/0.", "{} {a}"},
          {"{_a; b}. #show _a/0.", "{} {_a}"},
          {"{a; b; c}. #project a/0. #project b/0. #show a/0.", "{} {} {a} {a}"},
          {"{p(1..3)}. #project p(X) : X = 1..2. #show.", "{} {} {} {}"},
      },
      {.limit = 0, .projects = true});
}

TEST(DlvhexSyntax, IsReadWithoutASwitch) {
  expect_answers({
      {"a v b.", "{a} {b}"},
      {"v v w. p(v) :- v.", "{p(v) v} {w}"},
      {"a :- 1 <> 2. b :- 1 == 2. c :- 2 == 2.", "{a c}"},
      {"#maxint=2. n(X) :- #int(X).", "{n(0) n(1) n(2)}"},
      {"p(1..2). :~ p(X). [3:2]", "{p(1) p(2)}[6@2]"},
      {"a. b. :~ a. :~ b.", "{a b}[2@1]"},
  });
}

}  // namespace hexane::tests::language_test
