#include <gtest/gtest.h>

#include "tests/support/command_line.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests::syntax_test {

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
      {"#theory t { }.", "1:1", "#theory"},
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

TEST(Includes, HaveTheirOwnNameInMessages) {
  const TemporaryFolder folder;
  const std::string broken = folder.write("broken.lp", "a.\np(X).");
  const std::string error = solve("#include \"" + broken + "\".").error;
  EXPECT_TRUE(error.starts_with(broken + ":2:3: error: unsafe")) << error;
}

}  // namespace hexane::tests::syntax_test
