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

/// What tests/tools/drive_page.js logs on its way through the page of a trace.
std::string drive(std::vector<std::string> words) {
  const TemporaryFolder folder;
  const std::string page = (folder.path() / "page.html").string();
  words.insert(words.begin(), {"trace", "--html", page});
  EXPECT_EQ(run_hexane(words).status, 0);
  folder.write("page.html", grounder::read_file(page) + "<script>" +
                                grounder::read_file("tests/tools/drive_page.js") + "</script>");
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
  EXPECT_TRUE(contains(console, "driver: the way back shows the same")) << console;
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

}  // namespace hexane::tests::pictures_test
