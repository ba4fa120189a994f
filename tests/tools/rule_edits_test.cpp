// One mistyped program for each kind of edit that `explain --suggest` knows.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "grounder/syntax/parser.hpp"
#include "tests/support/command_line.hpp"

namespace hexane::tests::rule_edits {

TEST(RuleEdits, FindTheLineThatWasMeant) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases{
      {"cup(1..2). full(C) :- cups(C). :- cup(C), not full(C).", "full(C) :- cup(C)."},
      {"cup(1..2). a(C) :- cups(C). b(C) :- cups(C). :- cup(C), not a(C). :- cup(C), not b(C).",
       "a(C) :- cup(C). b(C) :- cup(C)."},
      {"road(a,b;b,c). { lit(T) } :- town(T). :- road(X,Y), not lit(X). :- road(X,Y), not lit(Y).",
       "town(X) :- road(_,X)."},
      {"#const size = 3. n(1..sise). { p(X) : n(X) }. :- not p(2).", "n(1..size)"},
      {"kind(x,solid). kind(y,liquid). ok :- kind(_,liqid). :- not ok.", "kind(_,liquid)"},
      {"cat(1..2). 1 { bed(C,a;C,b) } 1 :- cat(C). :- bed(C,B), bed(D,B).", "bed(D,B), C != D."},
      {"cat(1..2). fed(C) :- cat(C). :- fed(1), fed(2).", "{ fed(C) } :- cat(C)."},
      {"cat(1..2). mat(a;b). 1 { on(C,M) } 1 :- cat(C), mat(M). :- on(1,M), on(2,M).",
       "1 { on(C,M) : mat(M) } 1 :- cat(C)."},
      {"owns(ann,1). car(1). driver(P) :- owns(C,P), car(C). :- not driver(ann).",
       "driver(P) :- owns(P,C), car(C)."},
      {"owns(ann,1). driver(P) :- owns(P). :- not driver(ann).", "driver(P) :- owns(P,_)."},
      {"near(1,2). { go(1..2) }. ok :- near(X,X), go(X), go(Y). :- not ok.", "near(X,Y)"},
      {"day(1..2). { rain(1) }. dry(D) :- day(D), -rain(D). :- not dry(2).", "day(D), not rain(D)."},
      {"cat(1..2). in(C) :- cat(C), not out(C). out(C) :- cat(C), in(C).", "out(C) :- cat(C), not in(C)."},
      {"2 { p(1..3) }. :- #count { X : p(X) } >= 2.", "} > 2."},
      {"t(1..3). { push(T); pull(T) } 1 :- t(T). open(T) :- push(T). :- pull(T), not open(T-1). :- push(2). "
       ":- not pull(3).",
       "open(T) :- open(T-1), not pull(T), t(T)."},
  };
  for (const auto& [program, meant] : cases) {
    const std::string out = run_hexane({"explain", "--suggest"}, std::string(program)).out;
    EXPECT_TRUE(contains(out, meant)) << meant << '\n' << out;
  }
}

TEST(RuleEdits, ComeLastIfTheUserHasChosenTheInput) {
  const std::string program = "cup(1). lid(2).\nshut(C) :- cup(C), lid(C).\n:- cup(C), not shut(C).";
  const std::string out = run_hexane({"explain", "--suggest", "--domain=lid/1", "-n", "9"}, program).out;
  EXPECT_TRUE(contains(out, "<stdin>:3") &&
              out.rfind("<stdin>:1") < std::min(out.find("<stdin>:2"), out.find("<stdin>:3")))
      << out;
}

TEST(RuleEdits, RankASwitchedOffConstraintBelowOneThatStillWorks) {
  const std::string out = run_hexane({"explain", "--suggest", "-n", "40"},
                                     "n(1..3).\n2 { p(X) : n(X) }.\n:- p(X), p(Y), n(X), X <= Y.")
                              .out;
  EXPECT_GT(out.find("Put 'not' before n(X)"), out.find("Put 'not' before p(X)")) << out;
}

TEST(Steps, CiteAMisspeltPredicateThatLeavesTooFewAtoms) {
  const std::string program = "size(3). n(0).\nn(N+1) :- n(N), sise(S), N < S.\n1 { p(N) : n(N), N > 0 }.";
  EXPECT_TRUE(contains(run_hexane({"explain", "--json"}, program).out,
                       R"(Did you mean size/1?", "File": "<stdin>", "Line": 2)"));
}

TEST(Patches, ChangeTheRowsOfATable) {
  const TemporaryFolder folder;
  const auto patched = [&](std::string_view table, std::string_view rules) {
    const std::string file = folder.write("stock.csv", table);
    folder.write("shop.lp", fmt::format("has(N,K) :- &csv[\"stock.csv\",name,count](N,K).\n{}", rules));
    const CommandResult result =
        run_shell(fmt::format("cd '{}' && hexane explain shop.lp --domain=\"stock'csv/2\" --suggest --diff "
                              ">edit.patch && git apply --whitespace=nowarn edit.patch && hexane shop.lp",
                              folder.path().string()));
    EXPECT_TRUE(result.status == 10 || result.status == 30) << result.out;
    return grounder::read_file(file);
  };
  EXPECT_EQ(patched("Note;Count;Name\r\n\"a;\r\nb\";2;\"nut\"\r\n", ":- #sum { K,N : has(N,K) } < 3."),
            "Note;Count;Name\r\n\"a;\r\nb\";3;\"nut\"\r\n");
  EXPECT_EQ(patched("Name,Count,Note\nnut,1,\"x\ny\"\nbolt,1,z\n", ":- has(\"nut\",_), has(_,1)."),
            "Name,Count,Note\nbolt,1,z\n");
}

}  // namespace hexane::tests::rule_edits
