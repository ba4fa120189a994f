#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <vector>

#include "tests/support/command_line.hpp"

namespace hexane::tests::messages_test {

std::vector<std::string> headlines(const std::string& messages) {
  std::vector<std::string> found;
  std::istringstream lines(messages);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("<stdin>:")) {
      found.push_back(line.substr(8));
    }
  }
  return found;
}

std::string places(const std::string& program) {
  std::string text;
  for (const std::string& line : headlines(run_hexane({}, program).messages)) {
    text += line.substr(0, line.find(": ")) + " ";
  }
  return text;
}

TEST(Errors, ComeSeveralInOneRun) {
  EXPECT_EQ(places("a :- b c.\nfine.\n:~ (. [1@2]\nd :- #count{ ) }. % no. \n$. e(1."),
            "1:8 3:5 4:14 5:1 5:7 ");
  EXPECT_EQ(places("p(X).\nq(1).\nr(Y) :- q(1).\ns :- &nothing."), "1:3 3:3 4:6 ");
  EXPECT_EQ(places("#script (python)\nimport os. x\n#end.\na b."), "4:3 ");
  std::string many;
  for (int line = 0; line < 1000; ++line) {
    many += "a b.\n";
  }
  EXPECT_EQ(headlines(run_hexane({}, many).messages).size(), 20U);
}

TEST(Errors, SuggestTheNearName) {
  EXPECT_TRUE(contains(run_hexane({}, "a :- &raech[e,1](2).").messages, "did you mean '&reach'?"));
  EXPECT_TRUE(contains(run_hexane({"explain", "--domian=p/1"}).messages,
                       "unknown option '--domian'; did you mean '--domain'?"));
  EXPECT_TRUE(contains(run_hexane({"explian", "x.lp"}).messages, "did you mean 'explain'?"));
}

TEST(Warnings, LookIntoSubprogramsAndKnowTheirInputs) {
  EXPECT_EQ(places("{p; q}. a :- &brave[s,p](x), &brave[s,q](x).\n#subprogram s. x :- p, q, yy. #end."),
            "2:27 ");
}

TEST(Warnings, NameUndefinedPredicatesAndTerms) {
  const std::string program =
      "node(1;a). {edge(1,2)}. #defined spare/0.\np(X+1) :- node(X), not egde(X,X), not spare.\nq :- "
      "node(1,2).\nr :- &neg[nodes].";
  EXPECT_EQ(
      headlines(run_hexane({}, program).messages),
      (std::vector<std::string>{
          "2:24: warning: no fact or rule defines egde/2, so it is always false; did you mean 'edge/2'?",
          "3:6: warning: no fact or rule defines node/2, so it is always false; did you mean 'node/1'?",
          "4:11: warning: no fact or rule defines nodes, so it is always false; did you mean 'node/1'?",
          "2:4: warning: a + 1 is undefined, so this instance is left out"}));
  EXPECT_EQ(run_hexane({"-W", "none"}, program).messages, "");
}

TEST(Profile, CountsTheInstancesOfEachRule) {
  EXPECT_TRUE(contains(run_hexane({"--profile"}, "n(1..30).\np(X,Y) :- n(X), n(Y).").messages,
                       " 900  <stdin>:2  p(X,Y) :- n(X), n(Y)."));
}

TEST(Output, EndsQuietlyAtAClosedPipeAndLoudlyOnAFullDisk) {
  for (const std::string signals : {"", "trap '' PIPE; "}) {
    EXPECT_EQ(run_shell(signals + "echo '{p(1..60)}.' | hexane 0 | head -1").out, "hexane version 0.1.0\n");
  }
  for (const std::string command : {"0", "ground", "explain", "trace", "--help"}) {
    const CommandResult result = run_shell("echo '{p(1..60)}.' | hexane " + command + " >/dev/full");
    EXPECT_EQ(result.status, 74) << command;
    EXPECT_EQ(result.out, "hexane: error: cannot write the output: No space left on device\n");
  }
}

TEST(Progress, NamesTheRuleOnATerminal) {
  const std::string run = "echo 'p(X) :- X = 1..1000000, Y = 1..1000000, X*Y < 0.' | hexane --time-limit=3";
  const TemporaryFolder folder;
  const std::string on_terminal =
      run_shell("TERM=xterm script -qc 'bash " + folder.write("run", run) + "' /dev/null").out;
  EXPECT_TRUE(contains(on_terminal, " s: grounding <stdin>:1  p(X) :- X = 1..")) << on_terminal;
}

TEST(ReferencePages, HaveEveryCommandsOptions) {
  const std::string page = run_hexane({"--man"}).out;
  EXPECT_TRUE(contains(page, ".SS hexane trace") && contains(page, "\\-\\-decide") &&
              contains(page, "\\-\\-time\\-limit"));
  EXPECT_EQ(run_shell("source <(hexane --bash-completion); COMP_WORDS=(hexane explain --any); COMP_CWORD=2; "
                      "_hexane; echo ${COMPREPLY[@]}")
                .out,
            "--any-input\n");
}

}  // namespace hexane::tests::messages_test
