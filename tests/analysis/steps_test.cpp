// What the steps and the suggestions say about typical mistakes.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "analysis/explanation_steps/telling/folding.hpp"
#include "tests/analysis/explained.hpp"
#include "tests/support/command_line.hpp"

namespace hexane::tests::steps_test {

using analysis::Question;

struct Told {
  std::string program;
  std::vector<std::string> parts;
};

void expect_steps(std::initializer_list<Told> cases, const Question& question = {}) {
  for (const auto& [program, parts] : cases) {
    const std::string lines = Explained(program, question).step_lines();
    for (const std::string& part : parts) {
      EXPECT_TRUE(contains(lines, part)) << program << "\nlacks: " << part << '\n' << lines;
    }
  }
}

TEST(Steps, FollowADeadEndToItsCause) {
  expect_steps({
      {"col(1..3;5..7). want(4).\ncell(X) :- col(X).\n:- want(X), not cell(X).",
       {"col(4) is not given. col/1 has 1..3 and 5..7.",
        "Nothing can derive cell(4): it needs col(4). @2 cell(4) :- col(4).",
        "This constraint is violated. @3 :- want(4), not cell(4)."}},
      {"slot(1).\ndone :- slots(S).\n:- not done.",
       {"No fact or rule defines slots/1", "Did you mean slot/1?"}},
      {"at(1,2).\ndone :- at(S).\n:- not done.", {"Did you mean at/2?"}},
      {"age(ann,17).\nadult(P) :- age(P,A), A >= 18.\n:- not adult(ann).",
       {"it needs 17 >= 18, which is false"}},
      {"ill(ann). staff(ann).\nfree(P) :- staff(P), not away(P).\naway(P) :- ill(P).\n:- not free(ann).",
       {"it needs not away(ann), but away(ann) holds", "away(ann) holds. @3"}},
      {"n(a).\nm(X+1) :- n(X).\n:- not m(_).", {"a+1, which is undefined"}},
      {"p(1..2).\nmany :- #count { X : p(X) } > 4.\n:- not many.", {"but the count is 2"}},
      {"a :- b.\nb :- a.\n:- not a.", {"That goes round in a circle."}},
      {"n(1).\np(X,X) :- n(X).\n:- not p(1,2).", {"This head does not match p(1,2). @2"}},
      {"task(a).\n1 { at(T,S) : slot(S) } 1 :- task(T).", {"it has no element", "defines slot/1"}},
  });
}

TEST(Steps, NameTheMissingAtomsOfTheReason) {
  expect_steps({{"open(1).\n1 { at(S) : open(S) } 1.\n:- at(1).", {"open(2) is not given."}}},
               {.domain = {.patterns = {"open(1..2)"}}});
}

TEST(Steps, PreferAGapToTheEdgeOfAGrid) {
  expect_steps(
      {{"n(1..4;6..9). at(1).\nat(X+1) :- at(X), n(X+1).\nat(X-1) :- at(X), n(X-1).\n:- n(X), not at(X).",
        {"n(5) is not given."}}});
}

TEST(Steps, TellCountsLoopsAndSources) {
  expect_steps({
      {"w(a,7). w(b,5).\n:- #sum { W,I : w(I,W) } > 10.",
       {"The sum must be at most 10, but with w(a,7) and w(b,5) it is 7 + 5 = 12."}},
      {"{ start }. a :- b. b :- a. a :- start.\n:- start.\n:- not a.", {"could only derive each other"}},
      {"a :- not b. b :- not c. c :- not a.", {"odd cycle through 'not'"}},
      {"p(1..3). q(2).\n:- not &diff[p,q](2).",
       {"&diff[p,q](2) is false with q(2)", "returns at most (1) and (3)"}},
      {"#subprogram s. :- rain. #end.\nrain.\n:- not &brave[s,rain]().",
       {"&brave[s,rain]() is false with rain."}},
      {"a.\n-a.", {"An atom and its classical negation cannot both hold. @"}},
  });
}

TEST(Steps, CountWhatNeedsAPlace) {
  const std::string talks = "talk(1..5). room(1..2).\n1 { in(T,R) : room(R) } 1 :- talk(T).\n";
  expect_steps({
      {talks + ":- room(R), #count { T : in(T,R) } > 2.",
       {"At least 5 atoms of in/2 must hold: 1 for each of talk 1..5.",
        "At most 4 can: 2 for each of room 1 and 2.",
        "So 5 atoms of in/2 must hold, but there is room for only 4: 1 is lacking."}},
      {"i(1..7). b(1..3).\nx(I,B) : b(B) :- i(I).\n:- b(B), #count { I : x(I,B) } > 2.",
       {"1 for each of i 1..7. @2"}},
      {talks + "room(3). :- in(S,R), in(T,R), S < T.",
       {"So 5 atoms of in/2 must hold, but there is room for only 3: 2 are lacking."}},
      {talks + ":- room(R), #sum { T : in(T,R) } > 7.",
       {"So the atoms of in/2 weigh at least 15, but there is room for only 14: 1 is lacking."}},
  });
}

TEST(Steps, NameTheGuessAndTheConstraintsOfASearch) {
  expect_steps(
      {{"edge(1,2..4). edge(2,3..4). edge(3,4).\n1 { c(N,1..3) } 1 :- N = 1..4.\nbad :- edge(X,Y), c(X,C), "
        "c(Y,C).\n:- bad.",
        {"room for only 3"}},
       {"edge(X,X+1) :- X = 1..4. edge(5,1). edge(0,1..5).\n1 { c(N,1..3) } 1 :- N = 0..5.\n:- edge(X,Y), "
        "c(X,C), c(Y,C).",
        {"The program guesses", "No instance of this constraint may be violated. @3", "It takes a search"}}});
}

TEST(Steps, FoldRepetitions) {
  const std::string chain = "on(0). time(1..40).\non(T) :- on(T-1), time(T).\n:- on(40).";
  const Explained folded(chain, {});
  EXPECT_EQ(folded.step_lines(),
            "on(1) holds. Likewise for on(2..40). @2 on(1) :- on(0), time(1).\nThis constraint is violated. "
            "@3 :- on(40).\n");
  EXPECT_EQ(folded.argument.omitted, 39U);
  EXPECT_EQ(Explained(chain, {.steps = {analysis::StepLimit::kAll}}).argument.steps.size(), 41U);
  EXPECT_TRUE(Explained(chain, {.steps = {0}}).argument.steps.empty());
}

TEST(Steps, CiteAtMostTwelveRules) {
  std::string program = "a0.\n";
  for (int link = 1; link <= 30; ++link) {
    program += fmt::format("a{} :- a{}.\n", link, link - 1);
  }
  const Explained got(program + ":- a30.", {});
  EXPECT_EQ(got.argument.steps.size(), 12U);
  EXPECT_TRUE(got.argument.steps.back().is_contradiction && got.argument.omitted == 19);
}

TEST(LargeInput, IsExplainedWithManyRulesAndManyDeadEnds) {
  std::string chain = "p(0).\n";
  for (int link = 0; link < 30'000; ++link) {
    chain += fmt::format("p({}) :- p({}).\n", link + 1, link);
  }
  EXPECT_EQ(Explained(chain + ":- p(30000).", {}).lines.size(), 30'001U);
  const Explained gaps("on. q(-9000..-1).\n:- on, 30000 { not q(1..30000) }.", {});
  EXPECT_TRUE(contains(gaps.step_lines(), "q(1) is not given.")) << gaps.step_lines();
}

TEST(Steps, ComeWithTheBestReasonAtAnInterruption) {
  const Explained got("p(1..40).\n:- 20 { p(X) }.", {}, 40);
  EXPECT_TRUE(got.explanation.is_interrupted && contains(got.step_lines(), "The count must be less than 20"))
      << got.step_lines();
}

TEST(LargeInput, IsCountedWhereConflictAnalysisWouldNotEnd) {
  const Explained got(
      "talk(1..60). 1 { in(T,1..15) } 1 :- talk(T).\n:- R = 1..15, #count { T : in(T,R) } > 2.", {});
  EXPECT_TRUE(got.is_minimal && got.are_rules_minimal);
  EXPECT_EQ(size_of(got.reasons.at(0)), 31U);
}

TEST(LargeInput, HasItsReasonFoundInOneSlice) {
  const std::string rules =
      "{ at(T) } :- task(T). :- task(T), not at(T). :- at(T), ill(T). task(1..110000). ";
  EXPECT_EQ(list_of(Explained(rules + "ill(77777).", {}).reasons), "(ill(77777), task(77777))");
  EXPECT_FALSE(Explained(rules, {}).is_inconsistent());
}

TEST(LargeInput, HasTheRightRulesBlamedBesideACostlyConstraint) {
  const std::string large =
      "{ b(1..400) }.\nc(X,Y) :- b(X), b(Y), X < Y.\n:- not c(_,_).\n{ a }.\n:- a, on.\n";
  EXPECT_EQ(Explained(large + ":- not a.\non.", {}).lines, (std::vector<std::uint32_t>{5, 6}));
  EXPECT_EQ(Explained(large + ":- b(X), X > 1, on.\non.", {}).lines, (std::vector<std::uint32_t>{2, 3, 6}));
}

std::string suggested(const std::string& program) {
  std::string texts;
  for (const analysis::Suggestion& suggestion :
       Explained(program, {.kind = Question::Kind::kSuggestions}).suggestions) {
    texts += suggestion.action + "; ";
  }
  return texts;
}

TEST(Suggestions, PutTheLikeliestFirst) {
  const std::string tour = "seen(1). seen(Y) :- seen(X), link(X,Y). :- stop(X), not seen(X). ";
  const std::string rooms =
      "1 { in(T,1..N) } 1 :- talk(T), rooms(N). :- in(S,R), in(T,R), S < T. talk(a;b;c;d;e). ";
  const std::vector<std::pair<std::string, std::string>> cases{
      {tour + "stop(1..4). link(1,2). link(3,4).", "Add link(2,3)"},
      {tour + "stop(1..6). link(1,2). link(2,3). link(3,40). link(4,5). link(5,6).",
       "Change link(3,40) to link(3,4)"},
      {tour + "stop(1..3). link(1,2). lnik(2,3).", "Change lnik(2,3) to link(2,3)"},
      {"staff(anna;bert;carl;dora;emil). boss(carl). :- boss(P), not staff(P). skill(anna,x). skill(bert,x). "
       "skill(karl,y). skill(dora,y). skill(emil,y). :- staff(P), not skill(P,_).",
       "Change skill(karl,y) to skill(carl,y)"},
      {"job(a;b;c;d). takes(a,2). takes(b,2). takes(d,3). timed(J) :- takes(J,_). :- job(J), not timed(J).",
       "Add takes(c,2)"},
      {"col(1..4;6..9). ok(X) :- col(X), col(X+1). :- col(X), X < 9, not ok(X).", "Add col(5)"},
      {"seat(a,4). seat(b,1). seat(c,6). seat(d,2). seat(e,2). seat(f,5). :- seat(P,S), seat(Q,S), P < Q.",
       "Change seat("},
      {"budget(5). cost(a,700). cost(b,300). :- budget(B), #sum { C,I : cost(I,C) } > B.",
       "Change budget(5) to budget(1000)"},
      {rooms + "rooms(2).", "Change rooms(2) to rooms(5)"},
      {"least(90). p(1..7). :- least(N), not N { p(X) }.", "Change least(90) to least(7)"},
      {"talk(a;b;c). 1 { in(T,1..N) : rooms(N) } 1 :- talk(T). :- in(S,R), in(T,R), S < T.", "Add rooms(3)"},
      {"#const n = 2. p(1..n). :- not p(6).", "Change the constant n from 2 to 6"},
      {"{ a }. :- a. :- not a.", "Drop the rule ':- "},
      {"p(X) :- X = 1..3. :- p(X), X > 2.", "Make the head the choice { p(X) }"},
      {"a(x;y;z). b(x;y;z). bad(x;y). :- a(X), bad(X). :- b(X), bad(X).", "Remove bad(x) and bad(y)"},
  };
  for (const auto& [program, first] : cases) {
    EXPECT_TRUE(suggested(program).starts_with(first)) << program << '\n' << suggested(program);
  }
}

TEST(Suggestions, PutVacuousEditsLast) {
  EXPECT_EQ(suggested("limit(4). load(a,3). load(b,3). :- limit(L), #sum { W,I : load(I,W) } > L.")
                .find("Remove limit"),
            std::string::npos);
  EXPECT_TRUE(contains(suggested("goal(x). :- goal(G)."), "Remove goal(x)"));
}

TEST(Folding, JoinsRunsInEveryArgument) {
  grounder::SymbolTable symbols;
  std::vector<grounder::Symbol> atoms;
  for (const char* atom : {"c(1,1)", "c(1,2)", "c(1,3)", "c(2,1)", "c(2,2)", "c(2,3)", "c(3,1)", "c(3,3)",
                           "c(3,2)", "d(1)", "d(2)", "c(a,1)"}) {
    atoms.push_back(grounder::parse_value(atom, symbols));
  }
  EXPECT_EQ(analysis::listed(atoms, symbols), "c(1..3,1..3), d(1), d(2) and c(a,1)");
}

}  // namespace hexane::tests::steps_test
