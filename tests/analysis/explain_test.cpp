#include <gtest/gtest.h>

#include <string>

#include "tests/analysis/explained.hpp"

namespace hexane::tests::explain {

using analysis::Question;
using Lines = std::vector<std::uint32_t>;
using Texts = std::vector<std::string>;

std::string reasons(const std::string& program, Texts patterns, Question question = {}) {
  question.domain.patterns = std::move(patterns);
  return list_of(Explained(program, question).reasons);
}

TEST(Domain, IsAllFactsAndExternalAtomsByDefault) {
  EXPECT_EQ(reasons("n(1..2). m(1+1). :- n(X), m(X).", {}), "(m(2), n(2))");
  EXPECT_EQ(reasons("#external key. #external lock. [true] :- lock, not key.", {}), "(lock, not key)");
  EXPECT_EQ(reasons("#const k=3. n(k). :- n(3).", {}), "(n(3))");
  EXPECT_EQ(reasons("#external guess. [free] :- not guess.", {}), "");
}

TEST(Domain, TakesSignaturesAtomsAndConditions) {
  const std::string program = "n(1..2). on(1). -off(1). :- n(X), -off(1), not on(X).";
  EXPECT_EQ(reasons(program, {"n/1"}), "(n(2))");
  EXPECT_EQ(reasons(program, {"-off/1"}), "(-off(1))");
  EXPECT_EQ(reasons(program, {"on(1..5)"}), "(not on(2))");
  EXPECT_EQ(reasons(program, {"on(X) : n(X)", "n/1"}), "(n(2), not on(2))");
}

TEST(Reasons, BlameTheFactAndNotWhatItDerives) {
  EXPECT_EQ(reasons("link(a,b). link(Y,X) :- link(X,Y). :- link(b,a).", {"link(a,b;b,a)"}), "(link(a,b))");
}

TEST(Reasons, NameAnAbsentFactThatWouldRescue) {
  EXPECT_EQ(reasons("tired. :- tired, not coffee. :- not tired, not coffee.", {"tired", "coffee"}),
            "(not coffee)");
}

TEST(Reasons, AreCountedOrListed) {
  const std::string program = "a(1..4). :- a(X), a(X+1).";
  EXPECT_EQ(reasons(program, {}, {.count = 0}), "(a(1), a(2)) (a(2), a(3)) (a(3), a(4))");
  const Explained two(program, {.count = 2});
  EXPECT_EQ(two.reasons.size(), 2U);
  EXPECT_FALSE(two.explanation.is_complete);
}

TEST(Reasons, ListTheRulesThatWereUsed) {
  EXPECT_EQ(Explained("x. y.\na :- x.\nb :- y.\n:- a.\n:- b, not y.\n", {}).lines, (Lines{2, 4}));
  EXPECT_EQ(Explained("x.\na :- b.\nb :- a.\na :- not x.\n{ c }.\n:- not a.\n", {}).lines,
            (Lines{2, 3, 4, 6}));
  EXPECT_EQ(Explained("x.\np :- x.\nq :- &neg[p].\n:- not q.\n", {}).lines, (Lines{2, 3, 4}));
}

TEST(Reasons, OfACriticalGraphHaveEveryEdge) {
  // A wheel with an odd rim needs four colours, and three once any edge is gone.
  const Explained got(
      "edge(X,X\\15+1) :- X = 1..15, rim(X). rim(1..15). spoke(1..15). edge(0,X) :- spoke(X)."
      "1 { colour(X,1..3) } 1 :- X = 0..15. :- edge(X,Y), colour(X,C), colour(Y,C).",
      {});
  EXPECT_EQ(size_of(got.reasons.at(0)), 30U);
}

TEST(AnyInput, NeedsFewCallsForIndependentParts) {
  const Explained got(
      "{ pick(P) } :- P = 1..50. :- in(P,1), in(P,2), pick(P). :- in(P,3), not in(P,1), not pick(P).",
      {.domain = {.patterns = {"in(1..50,1..4)"}}, .is_for_any_input = true});
  EXPECT_EQ(got.explanation.result, analysis::Explanation::Result::kConsistent);
  EXPECT_LT(got.explanation.search.decisions, 5000U);
}

TEST(AnyInput, GeneralisesFromOneAnswerSet) {
  // One part with 2^60 inputs, and not picking anything works for all of them.
  const Explained got("{ pick(1..60) }. :- in(X), pick(X), pick(X+1).",
                      {.domain = {.patterns = {"in(1..60)"}}, .is_for_any_input = true});
  EXPECT_EQ(got.explanation.result, analysis::Explanation::Result::kConsistent);
}

TEST(Grounding, FallsBackWhenOpenFactsLetItRunForever) {
  const Explained got("n(0). n(X+1) :- n(X), not stop(X). stop(5). late. other. :- n(3), late.",
                      {.domain = {.patterns = {"stop(5)", "stop(1)", "late", "other"}}});
  EXPECT_TRUE(got.explanation.used_input_grounding);
  EXPECT_FALSE(got.is_minimal);
  EXPECT_EQ(list_of(got.reasons), "(late, not stop(1))");
}

TEST(Grounding, FallsBackWhenAbsentAtomsMakeItExplode) {
  const Explained got("total(S) :- S = #sum { 2**X : bit(X) }. bit(1). a. :- a.",
                      {.domain = {.patterns = {"bit(1..50)", "a"}}});
  EXPECT_TRUE(got.explanation.used_input_grounding);
  EXPECT_EQ(list_of(got.reasons), "(a)");
}

TEST(Grounding, ForTheInputTracesStandInsToSingleAtoms) {
  const Question question{.grounding = Question::Grounding::kInput};
  EXPECT_EQ(reasons("n(2). q(X) :- p(X). :- n(X), not q(X).", {"p(1..9)"}, question), "(not p(2))");
  EXPECT_EQ(reasons(":- &neg[q]. q(X) :- p(X).", {"p(1)", "r"}, question), "(not p(1))");
}

TEST(Interruption, KeepsTheSmallestValidReason) {
  const Explained got("a(1..40). :- 3 { a(X) }. :- a(1), a(2).", {.size = Question::Size::kSmallest}, 40);
  EXPECT_TRUE(got.explanation.is_interrupted);
  EXPECT_FALSE(got.explanation.is_complete);
  EXPECT_FALSE(got.is_minimal);
  const reference::AtomSet& present = got.reasons.at(0).present;
  EXPECT_TRUE(present.size() >= 3 || present == (reference::AtomSet{"a(1)", "a(2)"}));
}

TEST(Advice, NamesUndefinedPredicatesAndDomainsThatHelp) {
  const analysis::Advice undefined = Explained("town(1..2). open. :- town(X), not mayor(X).",
                                               {.domain = {.patterns = {"open"}}, .wants_advice = true})
                                         .explanation.advice;
  EXPECT_EQ(undefined.undefined_predicates, Texts{"mayor/1"});
  EXPECT_EQ(undefined.helpful_domains.at(0), "mayor(X) : town(X)");

  const analysis::Advice missing =
      Explained("road(1,2; 3,4). at(1). at(Y) :- at(X), road(X,Y). :- not at(4).",
                {.domain = {.patterns = {"road/2"}}, .wants_advice = true})
          .explanation.advice;
  EXPECT_EQ(missing.undefined_predicates, Texts{});
  EXPECT_EQ(missing.helpful_domains, Texts{"road(X1,X2) : road(X1,_), road(_,X2)"});

  EXPECT_EQ(Explained("a :- not a.", {.wants_advice = true}).explanation.advice.helpful_domains, Texts{});
}

TEST(Externals, FollowAConditionThatReadsTheDomain) {
  EXPECT_EQ(
      list_of(Explained("#external a(X) : n(X). [free] :- not a(1).", {.domain = {.patterns = {"n(1)"}}})
                  .reasons),
      "(not n(1))");
  EXPECT_EQ(
      list_of(Explained("n(1). #external a(X) : n(X). [true] :- a(1).", {.domain = {.patterns = {"n/1"}}})
                  .reasons),
      "(n(1))");
  EXPECT_EQ(list_of(Explained("n(1). #external a(X) : n(X). [true] :- a(1).", {}).reasons), "(a(1))");
}

TEST(Externals, AreRefusedIfOnlySomeInputsGiveThemARule) {
  const std::string program = "#external a. [true] a :- b. :- a.";
  EXPECT_THROW(Explained(program, {.domain = {.patterns = {"b"}}}), grounder::InputError);
  EXPECT_EQ(list_of(Explained(program, {.domain = {.patterns = {"a", "b"}}}).reasons), "(a)");
}

TEST(KeptGrounding, ServesLaterQuestionsWithoutGrounding) {
  using enum analysis::ExternalValue;
  Explained got(
      "n(1..150). #external on(X) : n(X). { lit(X) } :- on(X). dark :- not lit(_). :- on(X), on(Y), X + Y = "
      "299, X < Y.");
  got.ask({});
  const std::uint64_t first = got.grounding_effort();
  EXPECT_FALSE(got.is_inconsistent());
  got.assign("on(149)", kAssumedTrue);
  got.ask({.premise = {{analysis::Premise::Kind::kAlways, "dark"}}});
  EXPECT_TRUE(got.explanation.counterexample && got.explanation.counterexample->derivation);
  got.assign("on(150)", kFree);
  got.ask({.domain = {.patterns = {"on/1"}}, .premise = {{analysis::Premise::Kind::kNever, "lit(150)"}}});
  EXPECT_EQ(list_of(got.reasons), "(on(149))");
  got.assign("on(150)", kAssumedTrue);
  got.ask({.kind = analysis::Question::Kind::kRepairs, .domain = {.patterns = {"on(149)"}}});
  EXPECT_EQ(list_of(got.repairs), "(not on(149))");
  // Only the patterns and premises are grounded.
  EXPECT_LT(got.grounding_effort() - first, 50U);
  EXPECT_GT(first, 1000U);
}

TEST(KeptGrounding, TakesAValueForAnAtomThatIsDeclaredFree) {
  Explained got("part(a;b). #external pick(X) : part(X). [free] :- pick(a), pick(b). :- not pick(b).");
  got.ask({});
  EXPECT_FALSE(got.is_inconsistent());
  got.assign("pick(a)", analysis::ExternalValue::kAssumedTrue);
  got.ask({});
  EXPECT_EQ(list_of(got.reasons), "(pick(a))");
}

}  // namespace hexane::tests::explain
