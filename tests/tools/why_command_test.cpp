// Patches, premises and pictures of `hexane explain`.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdlib>

#include "grounder/syntax/parser.hpp"
#include "tests/support/command_line.hpp"

namespace hexane::tests::why_command {

/// Applies the patch with git, checks that there is an answer set then, and returns the new bytes.
std::string patched(const std::string& bytes, const std::string& name = "p.lp") {
  const TemporaryFolder folder;
  const std::string file = folder.write(name, bytes);
  const CommandResult result =
      run_shell(fmt::format("cd '{0}' && hexane explain '{1}' --suggest --diff -Wnone >patch 2>note; git "
                            "apply --whitespace=nowarn patch && hexane '{1}'",
                            folder.path().string(), name));
  EXPECT_TRUE(contains(result.out, "\nSATISFIABLE"))
      << bytes << result.out << grounder::read_file(folder.path() / "patch");
  return grounder::read_file(file);
}

TEST(Patch, ChangesOnlyTheStatement) {
  const std::string rule = ":- n(X), X < 6, not n(X+1).\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {rule + "n(1).\nn(2).\n  n(3).\nn(5).\nn(6).", rule + "n(1).\nn(2).\n  n(3).\n  n(4).\nn(5).\nn(6)."},
      {rule + "n(1..3). n(5..6). % n(4).\n", rule + "n(1..3). n(4). n(5..6). % n(4).\n"},
      {rule + "n(1;2;3;40;5;6).\n", rule + "n(1;2;3;4;5;6).\n"},
      {rule + "n(1..3). n( 40 ). n(5..6).\n", rule + "n(1..3). n( 4 ). n(5..6).\n"},
      {"p(1..9).\n:- p(5).\n", "p(1..4). p(6..9).\n:- p(5).\n"},
      {"p(a).\np(b).\np(c). p(b).\n:- p(b).\n", "p(a).\np(c). \n:- p(b).\n"},
      {"#const n = 1+1. % two\np(1..n). :- not p(3).", "#const n = 3. % two\np(1..n). :- not p(3)."},
      {"p(X) :- X = 1..3.\n:- p(X),\n   X > 2.\n", "{ p(X) } :- X = 1..3.\n:- p(X),\n   X > 2.\n"},
      {":- X = 1..3,\n   X > 2.\n", ":- X = 1..3,\n   X > 2, X != 3.\n"},
      {":- not s(\"a\\\"b\\n\").\n", "s(\"a\\\"b\\n\").\n:- not s(\"a\\\"b\\n\").\n"},
      {"\xEF\xBB\xBFn(1).\r\nn(2).\r\nn(3).\r\nn(5).\r\nn(6).\r\n" + rule,
       "\xEF\xBB\xBFn(1).\r\nn(2).\r\nn(3).\r\nn(4).\r\nn(5).\r\nn(6).\r\n" + rule},
      {":- #true.\n", ""},
  };
  for (const auto& [before, after] : cases) {
    EXPECT_EQ(patched(before), after);
  }
  EXPECT_EQ(patched("a(x;y). :- a(x).", "my \"files\"/é b.lp"), "a(y). :- a(x).");
}

TEST(Patch, HasAHunkForEachPlace) {
  const std::string filler(20, '\n');
  EXPECT_EQ(patched("p(a).\np(b).\n" + filler + "p(b).\n:- p(b).\n"), "p(a).\n" + filler + ":- p(b).\n");
}

TEST(WhyCommand, RefusesMistakes) {
  const TemporaryFolder folder;
  const std::string file = folder.write("p.lp", "rain. :- rain.");
  const std::string wide = folder.write("wide.lp", std::string("\xFF\xFE:\0-\0001\0=\0001\0.\0", 14));
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"--why=rian"},
       "--why:1:1: error: rian cannot hold, as the program never mentions rian/0. Did you mean rain/0?"},
      {{"--why-not=rain, not rain(1)"}, "rain(1) cannot hold, as the program never mentions rain/1"},
      {{"--why=wet(X)"}, "wet(X) has a variable"},
      {{"--why=rain wet"}, "--why:1:6: error: syntax error"},
      {{"--why-not=1 < 2"}, "expected an atom"},
      {{"--why", " "}, "--why needs literals"},
      {{"--why=rain", "--why-not=rain"}, "excludes"},
      {{"--why-not-cheaper"}, "needs a program with weak constraints"},
      {{"--steps=some"}, "--steps: 'some'"},
      {{"--diff"}, "needs --suggest"},
      {{"--suggest", "--diff"}, "cannot patch <stdin>"},
      {{wide, "--suggest", "--diff"}, "save it as UTF-8"},
      {{file, "--html", file}, "is part of the program"},
  };
  for (auto [words, message] : cases) {
    words.insert(words.begin(), "explain");
    const CommandResult result = run_hexane(words, "rain. wet(1) :- rain. :- rain.");
    EXPECT_TRUE(result.status == 65 && result.out.empty() && contains(result.messages, message))
        << message << '\n'
        << result.messages;
  }
}

TEST(WhyCommand, ShowsAnAnswerSetIfThePremiseIsFalse) {
  const std::string program = "{ rain }.\nwet :- rain.\ndry :- not rain.\n#show rain/0.";
  EXPECT_EQ(run_hexane({"explain", "--why=wet"}, program).out,
            "CONSISTENT\n\nThis answer set does not have 'wet':\n  (no atom is shown)\nAnother one has it, "
            "in this way:\n"
            "  1  rain is chosen.\n       <stdin>:1  { rain }.\n  2  wet holds. (by 1)\n       <stdin>:2  "
            "wet :- rain.\n");
  EXPECT_TRUE(contains(run_hexane({"explain", "--why=wet, dry"}, program).out,
                       "No answer set has it; --why-not='wet, dry' says why."));
  EXPECT_TRUE(contains(run_hexane({"explain", "--why-not=wet", "--json"}, program).out,
                       R"("AnswerSet": ["rain", "wet"])"));
}

TEST(WhyCommand, WorksWithTheOtherQuestions) {
  const std::string program = "busy(1). busy(3). 1 { at(1..2) } 1.\n:- at(S), busy(S).\n:~ at(S). [S]";
  const auto out = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {"explain", "--json"});
    return run_hexane(words, program).out;
  };
  EXPECT_TRUE(contains(out({"--why-not=at(1)", "--repair"}), R"x({"Add": [], "Remove": ["busy(1)"]})x"));
  EXPECT_TRUE(
      contains(out({"--why=at(2)", "--suggest", "--verify"}), R"x("Remove": ["busy(1)"], "Text": ")x"));
  EXPECT_TRUE(contains(out({"--why-not-cheaper", "--check=busy(1)"}), R"("IsReason": true)"));
  EXPECT_TRUE(contains(out({"--why-not-cheaper", "--any-input", "--all"}), R"("Optimum": [2])"));
  // The constraint that the question adds is no rule of the user's.
  EXPECT_FALSE(contains(run_hexane({"explain", "--why-not=a, not a", "--suggest"}, "{ a }.").out, "Drop"));
}

TEST(Page, ShowsStepsBesideTheSourceAndKeepsTextAsText) {
  if (std::system("command -v dot >/dev/null && command -v chromium >/dev/null") != 0) {
    GTEST_SKIP() << "Chromium or Graphviz is not installed";
  }
  const TemporaryFolder folder;
  const std::string atom = R"(p("</script><b>é&amp; \\N \" ]]>"))";
  const std::string file = folder.write("<i>.lp", atom + ".\nq(X) :-\n  p(X).\n:- q(X).\n");
  const std::string page = (folder.path() / "page.html").string();
  const std::string picture = (folder.path() / "picture.svg").string();
  ASSERT_EQ(run_hexane({"explain", file, "--html", page, "--svg", picture}).status, 0);
  const std::string svg = grounder::read_file(picture);
  EXPECT_TRUE(contains(svg, "&lt;/script&gt;&lt;b&gt;é&amp;amp;") && contains(svg, R"(\\N)") &&
              !contains(svg, "<b>"))
      << svg;

  folder.write("page.html", grounder::read_file(page) + R"(<script>
    const marked = (where) => [...document.querySelectorAll(where)].map((part) => part.textContent).join("/");
    console.log(`first: ${marked(".line.current")}`);
    document.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowDown" }));
    console.log(`second: ${marked(".line.current")} after ${marked("li.used code")}`);
    console.log(`tags: ${document.querySelectorAll("b, i").length}`);</script>)");
  const CommandResult browser = run_shell(fmt::format(
      "HOME={0} timeout 60 chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
      "--disable-component-update --no-first-run --host-resolver-rules='MAP * ~NOTFOUND' "
      "--enable-logging=stderr "
      "--dump-dom file://{1} 2>&1 >/dev/null | grep CONSOLE",
      folder.path().string(), page));
  for (const std::string& part : {"first: 1" + atom + "./2q(X) :-/3  p(X).",
                                  "second: 4:- q(X). after q" + atom.substr(1), std::string("tags: 0")}) {
    EXPECT_TRUE(contains(browser.out, part)) << part << '\n' << browser.out;
  }
}

}  // namespace hexane::tests::why_command
