#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "grounder/syntax/parser.hpp"
#include "tests/support/command_line.hpp"

namespace hexane::tests::pictures_test {

constexpr std::string_view kHostileNames =
    "<b>: T \"</script>\\\\\", T é<i>&amp;.\nT \"</script>\\\\\", F é<i>&amp;.\nF \"</script>\\\\\", T b.\nF "
    "\"</script>\\\\\", F b.\n";

bool is_installed(const std::string& program) {
  return std::system(("command -v " + program + " >/dev/null").c_str()) == 0;
}

TEST(Pictures, MarkTheCutAndKeepNamesAsText) {
  if (!is_installed("dot")) {
    GTEST_SKIP() << "Graphviz is not installed";
  }
  const TemporaryFolder folder;
  const std::string out = (folder.path() / "new").string();
  ASSERT_EQ(run_hexane({"trace", folder.write("names.ng", kHostileNames), "--svg", out, "--dot", out}).status,
            0);
  const std::string dot = grounder::read_file(out + "/conflict-1.dot");
  EXPECT_TRUE(contains(dot, "first UIP") && contains(dot, "style=dashed") &&
              contains(dot, "label=\"level 1\""))
      << dot;
  const std::string svg = grounder::read_file(out + "/conflict-2.svg");
  EXPECT_TRUE(contains(svg, "T &quot;&lt;/script&gt;\\\\&quot;@0/λ1") &&
              contains(svg, "é&lt;i&gt;&amp;amp;@0/&lt;b&gt;"))
      << svg;
}

TEST(Pictures, FoldWhatIsTooLarge) {
  const TemporaryFolder folder;
  ASSERT_EQ(run_hexane({"trace", "--dot", folder.path().string(), "--decide=p(0)"},
                       "{p(0)}. p(X+1) :- p(X), X < 200. :- p(0), p(200), not q. {q}. :- q.")
                .status,
            0);
  EXPECT_TRUE(contains(grounder::read_file(folder.path() / "conflict-1.dot"), " more\""));
}

TEST(Pictures, SayThatGraphvizIsMissing) {
  const TemporaryFolder folder;
  const std::string path = std::getenv("PATH");
  setenv("PATH", folder.path().c_str(), 1);
  const CommandResult result = run_hexane({"trace", "--svg", folder.path().string()}, "a :- not a.");
  setenv("PATH", path.c_str(), 1);
  EXPECT_TRUE(result.status == 65 && contains(result.messages, "Install Graphviz")) << result.messages;
}

/// What a script logs on its way through the page of a trace.
std::string drive(std::vector<std::string> words, const std::string& driver = "drive_page.js") {
  const TemporaryFolder folder;
  const std::string page = (folder.path() / "page.html").string();
  words.insert(words.begin(), {"trace", "--html", page});
  EXPECT_EQ(run_hexane(words).status, 0);
  folder.write("page.html", grounder::read_file(page) + "<script>" +
                                grounder::read_file("tests/tools/" + driver) + "</script>");
  const std::string command = fmt::format(
      "HOME={0} timeout 60 chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
      "--disable-component-update --no-first-run "
      "--host-resolver-rules='MAP * ~NOTFOUND' --enable-logging=stderr --dump-dom file://{1} 2>&1 >/dev/null "
      "| grep CONSOLE >{0}/console",
      folder.path().string(), page);
  EXPECT_EQ(std::system(command.c_str()), 0);
  const std::string console = grounder::read_file(folder.path() / "console");
  std::istringstream lines(console);
  for (std::string line; std::getline(lines, line);) {
    EXPECT_TRUE(contains(line, "\"driver: ")) << line;
  }
  EXPECT_TRUE(contains(console, "driver: the way back shows the same") ||
              contains(console, "driver: the exercise is solved"))
      << console;
  return console;
}

TEST(Page, StepsThroughWholeTracesInABrowser) {
  if (!is_installed("chromium") || !is_installed("dot")) {
    GTEST_SKIP() << "Chromium or Graphviz is not installed";
  }
  const std::string backjump = drive({"examples/lesson/backjump.lp", "--decide=rain, tea, radio, walk"});
  for (const char* part :
       {"the decision T tea. | cut 0 | rule \"", "are true. | cut 2 | rule 6 :- wet, cold.",
        "which gives {T rain, T outside}. | cut 3 | rule 5 cold", "it is the first UIP (later UIPs: T walk)",
        "jumps back to level 1", "this is a solution"}) {
    EXPECT_TRUE(contains(backjump, part)) << part << '\n' << backjump;
  }
  EXPECT_TRUE(
      contains(drive({"examples/lesson/source.lp", "--domain=locked/1"}), "{T locked(lab)} is the reason"));
  const TemporaryFolder folder;
  EXPECT_TRUE(contains(drive({folder.write("names.ng", kHostileNames)}),
                       "é<i>&amp; follows, because <b> = {T \"</script>"));
}

TEST(Page, JudgesAnswersInTheExercise) {
  if (!is_installed("chromium") || !is_installed("dot")) {
    GTEST_SKIP() << "Chromium or Graphviz is not installed";
  }
  const std::string console =
      drive({"examples/lesson/backjump.lp", "--decide=rain, tea, radio, walk"}, "drive_exercise.js");
  for (const char* part :
       {"F outside: No: with F outside, all literals of", "T rain: No: T rain is on level 1",
        "T walk is a UIP, but another", "No: the path T walk → T outside → T cold → ⊥ avoids T wet",
        "This is no cut: the path", "correct nogood {T cold, T wet}, but it has 2 literals of level 4",
        "Right: the solver learns λ1 = {T rain, T outside}", "0: No: that would undo T rain",
        "2: No: the learned nogood has no literal of level 2", "1: Right", "pointed at 6 :- wet, cold."}) {
    EXPECT_TRUE(contains(console, part)) << part << '\n' << console;
  }
}

TEST(Pictures, InTikzKeepNamesAsText) {
  if (!is_installed("pdflatex") || !is_installed("dot")) {
    GTEST_SKIP() << "pdflatex or Graphviz is not installed";
  }
  const TemporaryFolder folder;
  const std::string rules =
      R"({ a_b("5% \\ \"x\" ü€ $&#^~{}"); c'; d }. :- not a_b(_), c'. :- not a_b(_), d. :- not c', not d.)";
  ASSERT_EQ(run_hexane({"trace", "--tikz", folder.path().string()}, rules).status, 0);
  folder.write(
      "sheet.tex",
      R"(\documentclass{article}\usepackage{tikz}\begin{document}\input{conflict-1}\input{conflict-1-exam}\end{document})");
  const CommandResult result = run_shell("cd " + folder.path().string() +
                                         " && pdflatex -halt-on-error -interaction=nonstopmode sheet");
  EXPECT_TRUE(result.status == 0 &&
              !contains(grounder::read_file(folder.path() / "sheet.log"), "Missing character"))
      << result.out;
  const std::string name = R"(a{\char95}b({\char34}5{\char37} {\char92}{\char92} {\char92}{\char34}x)";
  EXPECT_TRUE(contains(grounder::read_file(folder.path() / "conflict-1.tex"),
                       "Learned nogood: \\texttt{{\\char123}F " + name));
  EXPECT_TRUE(contains(grounder::read_file(folder.path() / "conflict-1-exam.tex"), "Learned nogood: \\rule"));
}

}  // namespace hexane::tests::pictures_test
