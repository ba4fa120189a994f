#include <gtest/gtest.h>

#include "grounder/syntax/parser.hpp"
#include "grounder/syntax/visit.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::syntax_test {

TEST(WrittenTree, KnowsTheTextOfEachNode) {
  using Texts = std::vector<std::string>;
  const std::string rule = "h(X) : c ; g :- not 1 < (X+2)*3 <= f(Y;4), not 2 { &s[p](Z) : q(Z) }, not &t[].";
  const std::string text = "a. " + rule + " % why\n#minimize { 1,x : a ; 2@1 }.";
  grounder::Context context;
  grounder::Parser parser(context);
  parser.parse_text("test.lp", text);
  const auto text_of = [&](const auto& node) {
    return text.substr(node.extent.begin, node.extent.end - node.extent.begin);
  };
  const auto& statements = parser.program().statements;
  ASSERT_EQ(statements.size(), 3U);
  const grounder::ast::Body& body = statements[0].body;
  EXPECT_EQ((Texts{text_of(statements[0]), text_of(statements[1]), text_of(statements[2])}),
            (Texts{rule, "1,x : a", "2@1"}));
  EXPECT_EQ((Texts{text_of(statements[0].head[0]), text_of(body.aggregates.at(0)),
                   text_of(body.aggregates[0].elements.at(0)), text_of(body.externals.at(0))}),
            (Texts{"h(X) : c", "not 2 { &s[p](Z) : q(Z) }", "&s[p](Z) : q(Z)", "not &t[]"}));
  Texts literals;
  grounder::for_each_literal(statements[0], [&](const auto& literal, const auto& /*condition*/) {
    literals.push_back(text_of(literal));
  });
  EXPECT_EQ(literals, (Texts{"not 1 < (X+2)*3 <= f(Y;4)", "h(X)", "c", "g", "&s[p](Z)", "q(Z)"}));
  Texts terms;
  grounder::for_each_subterm(body.literals, [&](const auto& term) { terms.push_back(text_of(term)); });
  EXPECT_EQ(terms, (Texts{"1", "(X+2)*3", "(X+2)", "X", "2", "3", "f(Y;4)", "f(Y;4)", "Y", "f(Y;4)"}));
}

TEST(WrittenTree, GivesAnyStatementAsItWasTyped) {
  using Texts = std::vector<std::string>;
  const std::string text = "p( 1, f(a) ).\n:- q(g(2)), not 1 < 2.";
  grounder::Context context;
  grounder::Parser parser(context);
  parser.parse_text("test.lp", text);
  const auto terms_at = [&](grounder::Location location) {
    Texts terms;
    const std::vector<grounder::ast::Statement> typed = grounder::statements_as_typed(location, context);
    grounder::for_each_subterm(typed, [&](const auto& term) {
      terms.push_back(text.substr(term.extent.begin, term.extent.end - term.extent.begin));
    });
    return terms;
  };
  const grounder::Location rule = parser.program().statements.at(0).location;
  EXPECT_EQ(terms_at(parser.program().facts.at(0).location), (Texts{"p( 1, f(a) )", "1", "f(a)", "a"}));
  EXPECT_EQ(terms_at(rule), (Texts{"q(g(2))", "g(2)", "2", "1", "2"}));
  const grounder::ast::Literal comparison =
      grounder::statements_as_typed(rule, context).at(0).body.literals.at(1);
  EXPECT_TRUE(comparison.sign == grounder::ast::Sign::kNot &&
              comparison.comparison == grounder::Comparison::kLess);
}

TEST(Messages, ShowTheLineWithAMarker) {
  EXPECT_EQ(solve("a.\nb :- a c.\n").error,
            "test.lp:2:8: error: syntax error: expected ',' or '.', but found 'c'\n"
            "  b :- a c.\n"
            "         ^\n");
}

TEST(Messages, LocateSyntaxErrors) {
  expect_errors({
      {"a :- b", "1:7", "the input ends"},
      {"a b.", "1:3", "found 'b'"},
      {"p(1,2.", "1:6", "')'"},
      {"p(1+).", "1:5", "a term"},
      {"{ a; b.", "1:7", "'}'"},
      {"a $ b.", "1:3", "'$'"},
      {"a.\n  %* open", "2:3", "never closed"},
      {"p(\"open).\nq.", "1:3", "not closed"},
      {R"(p("a\qb").)", "1:5", "escape"},
      {"p(007).", "1:3", "start with 0"},
      {"#const 1 = 2.", "1:8", "name of a constant"},
      {"#include other.", "1:10", "double quotes"},
      {"p(\"äö\") q.", "1:9", "found 'q'"},
  });
}

TEST(Messages, SayWhatToWriteForTheHabitsOfOtherLanguages) {
  expect_errors({
      {"w(a,2.5).", "1:6", "2.5 is no integer"},
      {"p(X) :- X = 0..2.75.", "1:18", "; 2.75 is no integer"},
      {":~ a. [0.5]", "1:9", "0.5 is no integer"},
      {"day(1.5.2024).", "1:6", "\"1.5.2024\" needs double quotes"},
      {"p(1e5).", "1:4", "only digits"},
      {"city('Oslo').", "1:6", "write \"Oslo\""},
      {"city('New York').", "1:11", "write \"New York\""},
      {"day('2024-01').", "1:5", "write \"2024-01\""},
      {"a. # one", "1:4", "a comment starts with '%'"},
      {"#rules follow", "1:1", "a comment starts with '%'"},
      {"// one", "1:1", "a comment starts with '%'"},
      {"-- the rules\na.", "1:8", "a comment starts with '%'"},
      {"a. /* one */", "1:4", "'%* ... *%'"},
      {"#shwo a/1.", "1:1", "did you mean '#show'?"},
      {"a :- b && c.", "1:9", "write ','"},
      {"a :- !b.", "1:6", "write 'not'"},
      {"p(X) :- X is 1.", "1:9", "with '='"},
      {"a :- 1 =< 2.", "1:9", "write '<='"},
      {"p([1,2]).", "1:3", "no lists"},
  });
  EXPECT_TRUE(contains(run_hexane({"-c", "n=2.5"}, "a.").messages, "2.5 is no integer"));
  EXPECT_FALSE(contains(solve("#hide.").error, "comment"));
  expect_answers({{"a :- X = 2.1 { b } 1. p('x',Y') :- Y' = 1.", "{a b p('x',1)}"}});
}

TEST(Messages, SkipTheWordsOfAForeignComment) {
  const std::string error = solve("a.\n# One. Two.\nb c.\n/* Three.\nFour. */").error;
  EXPECT_EQ(std::ranges::count(error, '^'), 3) << error;
  EXPECT_TRUE(contains(error, "3:3: error")) << error;
}

TEST(Messages, NameWeightsThatAreNoIntegers) {
  const std::string text = R"(the weight "5" is no integer, so this instance is left out; "5" is text)";
  for (const auto& [rules, words] : std::vector<std::pair<std::string, std::string>>{
           {"s(S) :- S = #sum { W : p(W) }.", "2:13: warning: " + text},
           {":- #sum+ { W : p(W), a } > 3.", "2:4: warning: " + text},
           {"#sum { W : b(W) : p(W) }.", "2:1: warning: " + text},
           {":~ a, p(W). [W]", "2:14: warning: " + text},
           {"#minimize { 1 : a; W : p(W) }.", "2:20: warning: " + text},
           {"#maximize { W : p(W) }.", "\"5\" is text"},
           {":~ a. [1@high]", "2:10: warning: the priority high is no integer"},
           {":~ a. [1:high]", "2:10: warning: the priority high is no integer"},
           {"#heuristic a : p(W). [W,level]", "2:23: warning: the value \"5\" is no integer"},
           {"#heuristic a. [1@x,level]", "2:18: warning: the priority x is no integer"},
           {"#heuristic a. [1,levle]", "2:1: warning: the modifier levle is none of level,"},
           {"s(S) :- S = #sum { W : p(W), a }.", "2:13: warning: " + text},
           {"s(S) :- S = #sum { W : p(W), a }. :~ s(S), S < 9. [S]", "2:13: warning: " + text},
           {"s(S) :- S = #sum { W : p(W), a }. :~ s(S). [S] #show a/0.", "2:13: warning: " + text}}) {
    const std::string messages = run_hexane({}, "{ a }. p(2;\"5\").\n" + rules).messages;
    EXPECT_TRUE(contains(messages, words)) << rules << '\n' << messages;
    EXPECT_EQ(std::ranges::count(messages, '^'), 1) << messages;
  }
  EXPECT_EQ(run_hexane({"-W", "no-operation-undefined"}, "{ a }. :~ a. [x]").messages, "");
  EXPECT_EQ(run_hexane({}, "p(1;x). q(1). :~ p(W), q(W). [W] :- #count { W : p(W) } > 2.").messages, "");
}

TEST(Messages, NameUnsafeVariables) {
  expect_errors({
      {"p(X).", "1:3", "unsafe variable 'X'"},
      {"a.\np(X,Y) :- a.", "2:3", "'X', 'Y'"},
      {"a :- not p(X).", "1:12", "'X'"},
      {"p(1). a :- p(X), Y < X.", "1:18", "'Y'"},
      {"p(4). q(X) :- p(X*X).", "1:17", "'X'"},
      {"{ p(X) }.", "1:5", "'X'"},
      {"a :- #count { X : not p(X) } > 0.", "1:15", "'X'"},
      {"p(1). q(X) :- #count { X : p(X) } > 0.", "1:24", "'X'"},
      {"a. :~ a. [W@1]", "1:11", "'W'"},
      {"#show f(X).", "1:9", "'X'"},
  });
}

TEST(Messages, LocateOverflows) {
  expect_errors({
      {"p(9223372036854775808).", "1:3", "overflow"},
      {"p(9223372036854775807+1).", "1:22", "overflow"},
      {"p(2**63).", "1:4", "overflow"},
      {"p(4294967296).\nq(X*X) :- p(X).", "2:4", "overflow"},
      {"#const big = 3**50. p(big).", "1:15", "overflow"},
      {"a :- #sum { 9223372036854775807,x; 1,y } > 0.", "1:6", "overflow"},
  });
}

TEST(Messages, NameUnsupportedConstructs) {
  expect_errors({
      {"#script (lua)\nx = 1\n#end.", "1:1", "Lua"},
      {"#script (python)\nx = 1\n", "1:1", "#end"},
      {"p(@f(1)).", "1:3", "no #script"},
      {"#edge (a).", "1:9", "','"},
      {"#include <other>.", "1:11", "incmode"},
      {"#program step(T).", "1:15", "parameter"},
  });
}

TEST(Messages, ExplainBadDirectives) {
  expect_errors({
      {"#const n = 1.\n#const n = 2.", "2:8", "defined twice"},
      {"#const n = n+1. p(n).", "1:8", "by itself"},
      {"#external a. [maybe]", "1:1", "true, false, free or release"},
      {"{a}. #heuristic a. [1]", "1:6", "modifier"},
      {"p(X) :- #int(X).", "1:9", "#maxint"},
      {"#include \"no such file.lp\".", "1:1", "cannot read"},
  });
}

TEST(Comments, AreSkipped) {
  expect_answers({
      {"", "{}"},
      {"a. % b.\nc. % no final newline", "{a c}"},
      {"a. %* b.\nc. *% d.", "{a d}"},
      {"%* outer %* inner *% b. *% a.", "{a}"},
      {"p(\"% kept\").", "{p(\"% kept\")}"},
  });
}

std::string to_utf16(std::u16string_view text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const auto high = static_cast<char>(unit / 256);
    const auto low = static_cast<char>(unit % 256);
    bytes += {is_big_endian ? high : low, is_big_endian ? low : high};
  }
  return bytes;
}

TEST(Encodings, ReadAsTheCleanFileDoes) {
  constexpr std::u16string_view kWide = u"\uFEFFp(\"é😀\").\r\nq.";
  expect_answers({
      {"\xEF\xBB\xBFp.", "{p}"},
      {to_utf16(kWide, false), "{p(\"é😀\") q}"},
      {to_utf16(kWide, true), "{p(\"é😀\") q}"},
      {"p. % one\r\nq.\r\n", "{p q}"},
      {"p. % one\rq.\r", "{p q}"},
      {"p\u00A0:-\u00A0not\u00A0q.", "{p}"},
      {"p. % caf\xE9\n%* \xFF *% q.", "{p q}"},
  });
}

TEST(Encodings, AreNamedAsTheCauseOfErrors) {
  expect_errors({
      {"p(caf\xE9).", "1:6", "UTF-8"},
      {"p(\"caf\xE9\").", "1:7", "UTF-8"},
      {to_utf16(u"p.", false), "1:2", "UTF-16"},
      {"p(“text”).", "1:3", "curly quote"},
      {"p(é).", "1:3", "ASCII"},
  });
}

TEST(Encodings, DoNotShiftLocations) {
  expect_errors({
      {"\xEF\xBB\xBFp q.", "1:3", "found 'q'"},
      {"a.\r\nb.\r\np q.", "3:3", "found 'q'"},
      {"a.\rb.\rp q.", "3:3", "found 'q'"},
  });
}

TEST(Includes, AreFoundBesideTheIncludingFileAndReadOnce) {
  const TemporaryFolder folder;
  folder.write("parts/inner.lp", "#const n = 2. inner(n). #include \"../outer.lp\".");
  const std::string outer =
      folder.write("outer.lp", R"(#include "parts/inner.lp". #include "parts/inner.lp". outer(n).)");
  expect_answers({{"#include \"" + outer + "\".", "{inner(2) outer(2)}"}});
}

TEST(Includes, StartInTheCurrentPartAndEndInBase) {
  const TemporaryFolder folder;
  folder.write("inner.lp", "inner(t).");
  folder.write("outer.lp", R"(outer(t). #include "inner.lp". after(t).)");
  const std::string parts = R"(#program step(t). #include "outer.lp". last(t). )";
  EXPECT_EQ(run_hexane({folder.write("base.lp", parts), "-V0"}).out, "after(t) last(t)\nSATISFIABLE\n");
  const CommandResult steps = run_hexane(
      {folder.write("steps.lp", parts + R"(#include <incmode>. #const imin=2. #include "inner.lp".)"),
       "-V0"});
  EXPECT_TRUE(contains(steps.out, "inner(1)") && contains(steps.out, "outer(1)")) << steps.out;
  EXPECT_TRUE(contains(steps.messages, "inner.lp' was read in another #program part")) << steps.messages;
}

TEST(Includes, HaveTheirOwnNameInMessages) {
  const TemporaryFolder folder;
  const std::string broken = folder.write("broken.lp", "a.\np(X).");
  const std::string error = solve("#include \"" + broken + "\".").error;
  EXPECT_TRUE(error.starts_with(broken + ":2:3: error: unsafe")) << error;
}

}  // namespace hexane::tests::syntax_test
