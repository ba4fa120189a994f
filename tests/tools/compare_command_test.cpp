#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/command_line.hpp"
#include "tools/library/hexane.hpp"

namespace hexane::tests::compare_command {

constexpr std::string_view kModel = R"(secret_node(X) :- e(X,_). secret_node(X) :- e(_,X).
% Each node has one colour, see secret_node(X).
1 { c(X,1..2) } 1 :- secret_node(X).
secret_clash :- e(X,Y), c(X,C), c(Y,C).
%! Neighbours differ.
:- secret_clash.
#show c/2.
)";

class CompareCommand : public testing::Test {
 protected:
  CommandResult compare(std::string_view program, std::string_view reference,
                        std::vector<std::string> words = {}) const {
    words.insert(words.begin(), {"compare", folder_.write("program.lp", program),
                                 "--against=" + folder_.write("reference.lp", reference)});
    return run_hexane(words);
  }
  std::string on(const std::string& name, std::string_view text) const {
    return "--on=" + folder_.write(name, text);
  }
  const TemporaryFolder& folder() const { return folder_; }

 private:
  TemporaryFolder folder_;
};

TEST_F(CompareCommand, WarnsOnceForAllInputsAndIfNothingIsHidden) {
  const std::vector words{on("1.lp", "e(1)."), on("2.lp", "e(2)."), std::string("--hide-reference")};
  const std::string messages = compare("c(X) :- d(X).", "c(X) :- e(X).", words).messages;
  EXPECT_TRUE(contains(messages, "defines d/1") && contains(messages, "hides none")) << messages;
  EXPECT_EQ(messages.find("defines d/1"), messages.rfind("defines d/1"));
  EXPECT_EQ(compare("c(X) :- e(X).", "c(X) :- e(X). #show c/1.", words).messages, "");
}

TEST_F(CompareCommand, LetsNoProgramChooseItsOwnTests) {
  const std::string model = "p(X) :- q(X). d(1..3). #const k = 3. #show p/1.";
  EXPECT_EQ(compare("#const k = 1. p(1) :- q(1).", model, {"--domain=q(1..k)"}).status, 2);
  EXPECT_EQ(compare("#const b = a. p(a) :- q(a).", model, {"--domain=q(a;b)"}).status, 65);
  EXPECT_EQ(compare("p(1) :- q(1). e(2..3).", model, {"--domain=q(X) : d(X), not e(X)"}).status, 2);
}

TEST_F(CompareCommand, LeavesTheFilesOfTheReferenceAlone) {
  folder().write("common.lp", "n(1..3).");
  const std::string out =
      compare(R"(#include "common.lp". p(X) :- n(X).)",
              R"(#include "common.lp". p(X) :- n(X), n(X+1). #show p/1.)", {"--suggest", "--json"})
          .out;
  EXPECT_TRUE(contains(out, "program.lp\\n@@") && !contains(out, "common.lp\\n@@")) << out;
}

TEST_F(CompareCommand, TakesAShownTermForTheAtomThatLooksLikeIt) {
  const std::string_view terms = "{ p(a;b) }. #show. #show X : p(X).";
  EXPECT_EQ(compare("{ a; b }. #show a/0. #show b/0.", terms).status, 0);
  EXPECT_EQ(compare("{ a }. #show a/0.", "{ p }. #const c = a. #show. #show c : p.").status, 0);
  EXPECT_EQ(compare("{ p(1..3) }. #show. #show p(X) : p(X), X < 3.", "{ p(1..2) }. #show p/1.").status, 0);
  const CommandResult result = compare("{ a }. shown'(t) :- a.", "{ a }. #show t : a.");
  EXPECT_TRUE(result.status == 2 && !contains(result.out, "shown'")) << result.out;
}

TEST_F(CompareCommand, NeedsNoListOfTheAnswerSets) {
  const std::vector<std::pair<std::string_view, std::string_view>> pairs{
      {"30 { a(1..60) } 40.",
       "{ a(1..60) }. n(N) :- N = #count { X : a(X) }. :- n(N), N < 30. :- n(N), N > 40. #show a/1."},
      {"{ a(1..60) }.", "a(X) | b(X) :- X = 1..60. #show a/1."},
      // Guesses that are hidden, and that no shown atom gives away.
      {"{ a(1..60) }.", "{ a(1..60) }. 1 { h(X,1..3) } 1 :- a(X). :- h(X,2). #show a/1."},
      {"{ g(1..60) }. :- g(X), g(X+1). a(X) :- g(X).",
       "{ h(1..60) }. :- h(X), h(X-1). a(X) :- h(X). #show a/1."},
      {"{ h(1..60,1..2) }. :- h(X,C), h(X+1,C). a(X) :- h(X,_).",
       "{ h(1..60,1..2) }. a(X) :- h(X,C). :- h(X-1,C), h(X,C). #show a/1."},
      {"{ e(1..8,1..8) }. r(1). r(Y) :- r(X), e(X,Y). :- not r(8).",
       "{ e(1..8,1..8) }. r(Y) :- r(X), e(X,Y). r(1). ok :- r(8). :- not ok. #show e/2."},
  };
  for (const auto& [program, reference] : pairs) {
    EXPECT_EQ(compare(program, reference).status, 0) << reference;
  }
  EXPECT_TRUE(
      contains(compare("{ a(1..60) }. :- a(7), a(41), not a(8).", "{ a(1..60) }.").out, "\n  a(7) a(41)\n"));
}

TEST_F(CompareCommand, GivesEachInputItsOwnConstants) {
  const std::string_view program = "#subprogram s. big :- k > 1. #end. p :- &brave[s](big).";
  const std::vector<std::string> inputs{on("one.lp", "#const k = 1."), on("two.lp", "#const k = 2.")};
  EXPECT_EQ(compare(program, "p :- k > 1.", inputs).status, 0);
  EXPECT_EQ(compare(program, "#subprogram s. big :- k > 0. #end. p :- &brave[s](big).", inputs).status, 2);
  EXPECT_EQ(compare("p(k).", "p(3).", {"-c", "k=3"}).status, 0);
  EXPECT_EQ(compare("p(3).", "p(k).", {"-c", "k=3"}).status, 0);
}

TEST_F(CompareCommand, ComparesWhatTheReferenceShows) {
  EXPECT_EQ(compare("{ a }. helper :- a. #show helper/0.", "{ a }.").status, 0);
  EXPECT_EQ(compare("{ pick(1..2) }.", "{ in(1..2) }. #show. #show pick(X) : in(X).").status, 0);
  EXPECT_EQ(compare("{ in(1..2) }. #show pick(X) : in(X).", "{ pick(1..2) }.").status, 0);
  EXPECT_EQ(compare("{ a }. #show. #show 1 : a.", "{ a }. #show. #show 2 : a.").status, 2);
  EXPECT_EQ(compare("{ a; b }.", "{ a }. b. #show b/0.", {"--show=a/0"}).status, 0);
}

TEST_F(CompareCommand, KeepsAFactThatOnlyOneProgramStates) {
  EXPECT_EQ(compare("e(1). p :- e(1).", "p :- e(1).", {"--domain=e(1)", "--show=p/0"}).status, 2);
  EXPECT_TRUE(
      contains(compare("p :- e(1).", "p :- e(1), e(2).", {on("in.lp", "e(1). e(2)."), "--domain=e/1"}).out,
               "with the facts\n  e(1)\n"));
}

TEST_F(CompareCommand, SaysWhyAnAnswerSetIsNotOptimal) {
  const CommandResult result = compare("1 { a; b } 1.", "1 { a; b } 1. :~ a. [3] :~ b. [1]");
  EXPECT_TRUE(contains(result.out, "It pays 3.") && contains(result.out, "another answer set costs 1."))
      << result.out;
}

TEST_F(CompareCommand, HidesTheReferenceEverywhere) {
  const std::string input = on("in.lp", "e(a,b). e(b,d).");
  const std::string_view loose = "v(X) :- e(X,_). v(X) :- e(_,X).\n1 { c(X,1..2) } 1 :- v(X).";
  const std::vector<std::pair<std::string_view, std::string>> pairs{
      {loose, std::string(kModel)},
      {"1 { c(X,1..2) } 1 :- e(X,_).\n:- e(X,Y), c(X,C), c(Y,C).", std::string(kModel)},
      {"c(a,1).", std::string(kModel) + ":~ secret_node(X), c(X,1). [1,X]"},
      {loose, std::string(kModel) + "secret_warning :- secret_nod(1/0)."},
      {loose, std::string(kModel) + "secret_unsafe(X) :- not e(X,X)."},
      {loose, std::string(kModel) + "secret_syntax :- ,."},
      {loose, std::string(kModel) + "secret_source :- &secret_unknown[e]()."},
      {loose, std::string(kModel) + "secret_endless(0). secret_endless(X+1) :- secret_endless(X)."},
      {loose, std::string(kModel) + "#script (python)\ndef secret_function(): pass\n#end."},
      {"#include \"reference.lp\". :- secret_node(a).", std::string(kModel)},
      {"c(X,1) :- &csv[\"reference.lp\"](X).", std::string(kModel)},
  };
  for (const auto& [program, reference] : pairs) {
    for (const char* format : {"--json", "--steps=all", "--plain"}) {
      const CommandResult result =
          compare(program, reference, {input, format, "--hide-reference", "--suggest", "--time-limit=0.2"});
      EXPECT_NE(result.status, 0);
      EXPECT_FALSE(contains(result.out + result.messages, "secret") ||
                   contains(result.out + result.messages, "reference.lp:"))
          << reference << result.out << result.messages;
    }
  }
  EXPECT_TRUE(contains(compare(loose, kModel, {input}).out, "secret_clash"));
  EXPECT_TRUE(contains(compare(loose, kModel, {input, "--hide-reference"}).out,
                       "The reference says: Neighbours differ."));
}

TEST_F(CompareCommand, MeetsTheLimitsLikeAnyOtherCommand) {
  const std::string_view endless = "p(0). p(X+1) :- p(X), not stop.";
  const CommandResult late = compare(endless, "p(0).", {"--time-limit=0.2", "--json"});
  EXPECT_TRUE(late.status == 1 && contains(late.out, R"("Result": "UNKNOWN")") &&
              contains(late.messages, "time limit"))
      << late.messages;
  // What is known stays known.
  const CommandResult partly = interrupt_hexane(
      {"compare", folder().write("program.lp", endless),
       "--against=" + folder().write("reference.lp", "p(1)."), on("first.lp", "stop."), on("second.lp", "")},
      "", "DIFFERENT");
  EXPECT_TRUE(partly.status == 2 && contains(partly.out, "Not decided on")) << partly.out;
}

TEST_F(CompareCommand, RefusesWhatItCannotDo) {
  const std::string marker = (folder().path() / "ran").string();
  const std::string script = fmt::format("#script (python)\nopen('{}', 'w')\n#end.", marker);
  const std::vector<std::tuple<std::string, std::vector<std::string>, std::string_view>> cases{
      {script, {}, "only with --allow-scripts"},
      {"#include <incmode>.", {}, "grounded at once"},
      {"a.", {"--show=b/1"}, "neither program mentions b/1"},
      {"a.", {"--show=a"}, "not a predicate such as p/2"},
      {"a.", {"--diff"}, "needs --suggest"},
      {"a.", {"--hide-reference", "--profile"}, "cannot go with --hide-reference"},
      {"a.", {"--on=no such file"}, "cannot read 'no such file'"},
      {"a :- X.", {}, "program.lp:1:6: error"},
  };
  for (const auto& [program, words, message] : cases) {
    const CommandResult result = compare(program, "a.", words);
    EXPECT_TRUE(result.status == 65 && result.out.empty() && contains(result.messages, message))
        << message << '\n'
        << result.messages;
  }
  EXPECT_FALSE(std::filesystem::exists(marker));
  EXPECT_TRUE(contains(run_hexane({"compare"}, "a.").messages, "needs the reference"));
}

TEST_F(CompareCommand, MendsSeveralMistakesAtOnce) {
  const std::vector<std::string> words{on("path.lp", "e(a,b). e(b,d)."),
                                       on("star.lp", "e(a,b). e(a,d). e(f,a)."), "--suggest", "-n1"};
  const CommandResult result =
      compare("1 { colour(X,1..2) } 1 :- v(X).\n:- edge(X,Y), colour(X,C), colour(Y,C).\n", kModel, words);
  for (const char* line :
       {"+ 1 { c(X,1..2) } 1 :- v(X).", "+ v(X) :- e(_,X).", "+ :- e(X,Y), c(X,C), c(Y,C)."}) {
    EXPECT_TRUE(contains(result.out, line)) << result.out;
  }
  EXPECT_TRUE(
      contains(compare("1 { c(X,1..2) } 1 :- e(X,_).\n1 { c(X,1..2) } 1 :- e(_,X).\n", kModel, words).out,
               "+ :- e(X,Y), c(X,Z), c(Y,Z)."));
  EXPECT_TRUE(contains(compare("r(1).\nr(Y) :- r(X), e(Y,X).\n", "r(1). r(Y) :- r(X), e(X,Y).",
                               {"--domain=e(1..3,1..3)", "--suggest", "-n1"})
                           .out,
                       "Swap"));
}

TEST(Library, ComparesTwoPrograms) {
  Program program;
  program.add("{ pick(1..3) }.\n:- pick(X), &even[X]().\n", "program.lp");
  program.add_source("even", {InputKind::kTerm}, 0, [](const std::vector<Input>& inputs) {
    return std::vector<hexane::Terms>(inputs[0].term == "2" ? 1 : 0);
  });
  Program reference;
  reference.add("{ pick(1..n) }. :- pick(2).");
  EXPECT_TRUE(program.compare(reference, {.inputs = {{"three", "#const n = 3."}}}).is_same);
  const Verdict verdict =
      program.compare(reference, {.inputs = {{"four", "#const n = 4."}}, .suggestions = 1});
  ASSERT_TRUE(verdict.differences.size() == 1 && verdict.suggestions.size() == 1) << verdict.text;
  EXPECT_TRUE(!verdict.differences[0].is_extra && verdict.differences[0].input == "four" &&
              !verdict.differences[0].steps.empty());
  EXPECT_EQ(verdict.differences[0].answer_set, hexane::Terms{"pick(4)"});
  EXPECT_TRUE(contains(verdict.suggestions[0].patch, "\n+{ pick(1..n) }.\n")) << verdict.suggestions[0].patch;
  reference.add("oops(");
  EXPECT_THROW(program.compare(reference), Error);
}

}  // namespace hexane::tests::compare_command
