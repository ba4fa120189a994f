// The user's own words, rows of tables, costs and plans, as the command prints them.

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "grounder/syntax/parser.hpp"
#include "tests/support/command_line.hpp"

namespace hexane::tests::words_test {

using Texts = std::vector<std::string>;

void expect_parts(const std::string& text, const Texts& present, const Texts& absent = {}) {
  std::ranges::for_each(present, [&](const std::string& part) {
    EXPECT_TRUE(contains(text, part)) << part << '\n' << text;
  });
  std::ranges::for_each(absent, [&](const std::string& part) {
    EXPECT_FALSE(contains(text, part)) << part << '\n' << text;
  });
}

nlohmann::json last_step(const std::string& program) {
  return nlohmann::json::parse(run_hexane({"explain", "--json"}, program).out)["Reasons"][0]["Steps"].back();
}

TEST(Words, ACommentBelongsToTheRuleBelowOrBeside) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a.\n% One\n%% two %%\n:- a.", "One two"},
      {"a.\n% Heading\n:- a. % Beside", "Beside"},
      {"a.\r\n  % Saved on Windows\r\n\t:- a.\r\n", "Saved on Windows"},
      {"a.\n:- a,\n   a. % At the end", "At the end"},
      {"a.\n% Too far\n\n:- a.", ""},
      {"a. % Of the fact\n:- a.", ""},
      {"a.\n% :- b.\n% -----\n:- a.", ""},
      {"a.\n%*\n% In a block\n*%\n:- a.", ""},
      {"a(\"% no\").\n:- a(\"% no\").", ""},
      {"a.\n:~ a. [1] % Of the weak one\n:- a.", ""},
  };
  for (const auto& [program, comment] : cases) {
    EXPECT_EQ(last_step(program).value("Comment", ""), comment) << program;
  }
}

TEST(Words, SentencesGetTheValuesOfTheInstance) {
  const std::string program =
      "%! duty(P,f(D)): {P} is on duty on {D}\n%! rain: it rains\nperson(\"A \\\"B\\\"\"). away(\"A "
      "\\\"B\\\"\",tue).\n"
      "%! Note: {{someone}} must come.\n1 { duty(P,f(tue)) : person(P); rain } 1.\n"
      "%! {P} is away on { D }.\n:- duty(P,f(D)), away(P,D).\n% No rain\n:- rain.";
  const CommandResult plain = run_hexane({"explain", "--plain"}, program);
  expect_parts(plain.out,
               {"A \"B\" is away on tue. So it cannot be that A \"B\" is on duty on tue.",
                "No rain. So it cannot be that it rains.", "This cannot be met: Note: {someone} must come."},
               {":-", "duty("});
  EXPECT_EQ(plain.messages, "");
  EXPECT_EQ(last_step(program)["Sentence"], "Note: {someone} must come.");
}

TEST(Words, ABadSentenceGetsALocatedWarning) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"p(1).\n%! {Y} is wrong\n:- p(X).",
       "<stdin>:2:5: warning: this sentence has {Y}, but its rule has no such variable"},
      {"p(1).\n%! It is {X\n:- p(X).", "<stdin>:2:10: warning: this '{' is never closed"},
      {"p(1). :- p(X).\n%! p(X): {Z}", "<stdin>:2:11: warning: this sentence has {Z}, but its atom"},
      {"p(1). :- p(X).\n%! p(X,Y): {X}", "<stdin>:2:4: warning: this sentence is for p/2"},
      {"p(1).\n%! Far away\n\n:- p(X).", "<stdin>:2:4: warning: this sentence is not used"},
  };
  for (const auto& [program, warning] : cases) {
    const CommandResult result = run_hexane({"explain"}, program);
    EXPECT_TRUE(result.status == 0 && contains(result.messages, warning)) << program << '\n'
                                                                          << result.messages;
    EXPECT_EQ(run_hexane({}, program).messages, "");
  }
}

TEST(Words, RowsAndSentencesStayText) {
  const TemporaryFolder folder;
  folder.write("leave.csv", "Day,Who <b>\n3,\"<script>x('\"\"')</script>\"\n");
  const std::string program =
      folder.write("ward.lp", "%! <i>{N}</i> & co\n:- &csv[\"leave.csv\",\"who <b>\"](N).");
  const std::string row = "leave.csv:2  Who <b> <script>x('\"')</script>";
  for (const Texts& options : {Texts{}, {"--plain"}, {"--repair"}, {"--suggest"}, {"--steps=0"}}) {
    Texts words{"explain", program};
    words.insert(words.end(), options.begin(), options.end());
    expect_parts(run_hexane(words).out, {"Who <b> <script>x('\"')</script>"}, {"'csv"});
  }
  const nlohmann::json reason =
      nlohmann::json::parse(run_hexane({"explain", program, "--json"}).out)["Reasons"][0];
  EXPECT_TRUE(reason["Present"][0].get<std::string>().starts_with("leave'csv("));
  EXPECT_EQ(reason["Steps"][0]["Sentence"], "<i><script>x('\"')</script></i> & co");
  EXPECT_TRUE(reason["Steps"][0]["Facts"][0].get<std::string>().ends_with(row));
  const std::string page = (folder.path() / "page.html").string();
  if (run_hexane({"explain", program, "--html", page}).status == 0) {
    expect_parts(grounder::read_file(page), {"&#60;i&#62;&#60;script&#62;x", "class=\"plain\""},
                 {"<script>x", "<i>", "<b>"});
  }
}

TEST(Words, ANearCellGetsAWarningWithBothCells) {
  const TemporaryFolder folder;
  folder.write("staff.csv", "Name\nZoë O'Ward\nAnna\nAnne\nJunior 1\nWard A\nR12\nNorth\n");
  const std::string program = folder.write("ward.lp",
                                           "{ on(N) } :- &csv[\"staff.csv\",name](N).\n:~ on(N), "
                                           "&csv[\"leave.csv\",name](N). [1]\n:- on(\"Boss\").");
  const auto messages_for = [&](const std::string& cell) {
    folder.write("leave.csv", "Name\nAnna\n" + cell + "\n");
    return run_hexane({program}).messages;
  };
  for (const auto& [cell, meant] : {std::pair("zoe oward", "Zoë O'Ward"),
                                    {"Nroth", "North"},
                                    {"Nort", "North"},
                                    {"Noorth", "North"},
                                    {"Norte", "North"},
                                    {"JUNIOR-1", "Junior 1"},
                                    {"Junor 1", "Junior 1"},
                                    {"boss", "Boss"}}) {
    expect_parts(messages_for(cell),
                 {"leave.csv:3:1: warning: \"" + std::string(cell) + "\" in the column Name", meant},
                 {"staff.csv:2:1"});
  }
  for (const char* const cell : {"North", "Junior 2", "Junior 11", "Ward B", "R21", "R1-2", "South", "Nrt"}) {
    EXPECT_EQ(messages_for(cell), "") << cell;
  }
}

TEST(Steps, PutTheNearestSpellingFirstAndAddUpNumbers) {
  expect_parts(run_hexane({"explain"}, "kind(hall; gym; lab). :- not kind(lba).").out, {"kind/1 has lab, "});
  expect_parts(
      run_hexane(
          {"explain"},
          "w(a,5). w(b,7). { in(X) } :- w(X,_). :- w(X,_), not in(X). :- #sum { W,X : in(X), w(X,W) } > 10.")
          .out,
      {"5 + 7 = 12"});
  expect_parts(
      run_hexane({"explain"},
                 "takes(1..9,3). end(0,0). end(J,T+D) :- end(J-1,T), takes(J,D). :- end(9,T), T > 25.")
          .out,
      {"3 + 3 + 3 + 3 + 3 + 3 + 3 + 3 + 3 = 27"});
  expect_parts(
      run_hexane({"explain"}, "{ at(1..3) } = 2. fits :- size(N), N <= 3. size(9). :- at(S), not fits.").out,
      {"9 <= 3", "without at(1..3)"}, {"only at(3)"});
}

TEST(Suggestions, MendASwapAndAHorizonThatTwoRulesRead) {
  expect_parts(run_hexane({"explain", "--suggest", "-n1"},
                          "room(r1,hall; r2,hall; r3,lab). course(c1,hall; c2,hall; c3,lab; c4,lba). 1 { "
                          "in(C,R) : room(R,K) } 1 :- course(C,K).")
                   .out,
               {"course(c4,lab)"});
  expect_parts(
      run_hexane({"explain", "--suggest", "-n1"},
                 "last(3). at(0,0). at(P+1,T+1) :- at(P,T), last(L), T < L. :- last(L), not at(9,L).")
          .out,
      {"last(9)"});
}

TEST(Costs, AreItemisedInStepsThreadsAndTotals) {
  const std::string total =
      "{ b(1..30) }. :- not b(7). t(C) :- C = #sum { 1000*X*X,X : b(X) }.\n:~ t(C). [C@2] % Price";
  for (const char* const threads : {"-t1", "-t2"}) {
    expect_parts(run_hexane({"--costs", "--quiet=1", threads}, total).out,
                 {"<stdin>:2  costs 49000 at priority 2  % Price\n    :~ t(49000). [49000@2]"});
  }
  // The first step has never seen p(1).
  expect_parts(run_hexane({"--costs"},
                          "#include <incmode>. p(0). :~ p(X). [1,X]\n#program step(t). p(t).\n#program "
                          "check(t). :- query(t), t < 1.")
                   .out,
               {":~ p(0). [1]"}, {":~ p(1)"});
  expect_parts(run_hexane({"--costs"}, "p(1..2). :~ p(X). [3:1]").out, {"costs 6 at priority 1"});
  for (const char* const option : {"--enum-mode=brave", "--format=dlv"}) {
    expect_parts(run_hexane({"--costs", option}, ":~ a. [1]").messages, {"--costs cannot go with"});
  }
}

TEST(Costs, AreNotCalledProvedAtALimit) {
  const std::string hard =
      "{ in(1..150) }. e(X,Y) :- X = 1..150, Y = X+1..150, (X*X*Y + 7*Y*Y*Y + X) \\ 101 < 12.\n"
      ":- e(X,Y), not in(X), not in(Y). :~ in(X). [X\\7+1,X]";
  constexpr std::string_view kRange = "which is not proved to be the optimum. The lower bound is";
  expect_parts(interrupt_hexane({"explain", "--why-not-cheaper"}, hard, kRange).out, {std::string(kRange)});
  const CommandResult why_not =
      interrupt_hexane({"explain", "--why-not=in(1)", "--json"}, hard, "\"Optimum\"");
  EXPECT_EQ(why_not.status, 1);
  expect_parts(why_not.out, {"\"Proved\": false", "\"Complete\": false", "\"CONSISTENT\""});
}

TEST(Plans, ListAnyKindOfViolation) {
  const TemporaryFolder folder;
  const auto check = [&](const std::string& program, const std::string& plan) {
    const CommandResult result = run_hexane({"explain", "--plan", folder.write("plan.lp", plan)}, program);
    return result.out + result.messages;
  };
  expect_parts(check("{ e(1,2); e(2,1) }. #edge (X,Y) : e(X,Y).", "e(1,2) e(2,1)"),
               {"1 violation:", "#edge", "takes 1 change"});
  expect_parts(check("{ a }. -a.", "a."), {"    -a.\n"});
  expect_parts(check("{ a; -a; b }. :- b.", "a. -a. b."),
               {"2 violations", ":- a, -a.", ":- b.", "takes 2 changes"});
  expect_parts(check("{ a }. f :- a, not f.", "a."), {"f :- a, not f.", "remove  a"});
  expect_parts(check("{ a(1..2) }. b(X) :- a(X).", "a(1..2). b(1)."), {"b(2) :- a(2).", "takes 1 change"});
  expect_parts(check("p(1). p(2). q(1) :- q(2). q(2) :- q(1).", "p(1). q(1;2)."),
               {"    p(2).\n", "no rule derives", "takes 3 changes"});
  expect_parts(check("{ a; b }. :- a, b. :- a, not b.", "a."), {"1 violation:"});
  expect_parts(check("{ a }. :- a. :- not a.", "a."), {"no answer set at all"});
  expect_parts(check("{ a; b }. :~ a. [2] :~ not b. [3]", "a."),
               {"CONSISTENT\n\nAn answer set agrees with the plan. The best one costs 2."});

  expect_parts(check("{ duty(1) }.", "duty(1).\n dutty(1)."),
               {"plan.lp:2:2: error: the plan has dutty(1), but", "Did you mean duty/1?"});
  expect_parts(check("{ a }.", "a :- b."),
               {"plan.lp:1:3: error: syntax error: expected an atom, since a plan has nothing else"});
  expect_parts(check("{ a(1) }.", "a(X)."), {"plan.lp:1:", "error"});
  expect_parts(check("{ a }.", "% nothing"), {"plan.lp:1:1: error: this plan has no atom"});
}

}  // namespace hexane::tests::words_test
