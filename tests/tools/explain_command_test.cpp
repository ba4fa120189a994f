#include <gtest/gtest.h>

#include <sstream>

#include "tests/support/command_line.hpp"
#include "tools/cli/run.hpp"

namespace hexane::tests::explain_command {

constexpr const char* kPicnic = "rain.\n:- rain,\n   not tent.\n";

CommandResult explain(std::vector<std::string> words, const std::string& program = kPicnic) {
  words.insert(words.begin(), "explain");
  return run_hexane(std::move(words), program);
}

std::string on_terminal(std::vector<std::string> words, tools::Terminal terminal) {
  std::istringstream in(kPicnic);
  std::ostringstream out;
  tools::run(std::move(words), in, out, out, terminal);
  return out.str();
}

TEST(ExplainCommand, PrintsFactsAndThenSteps) {
  EXPECT_EQ(explain({}).out,
            "INCONSISTENT\n\nReason: there is no answer set as long as\n  present  rain  <stdin>:1\nWhy:\n"
            "  1  No fact or rule defines tent/0, so tent is false.\n"
            "  2  This constraint is violated. (by 1)\n       <stdin>:2  :- rain, not tent.\n"
            "\nTry --suggest for edits that give an answer set.\n");
}

TEST(ExplainCommand, VerifiesARepairThatTakesATrueExternalAway) {
  const CommandResult result = run_hexane({"explain", "--repair", "--verify"}, "#external e. [true] :- e.");
  EXPECT_EQ(result.status, 0) << result.messages;
  EXPECT_TRUE(contains(result.out, "remove   e"));
}

TEST(ExplainCommand, PrintsTheRulesWithoutSteps) {
  const CommandResult result = explain({"--domain=rain", "--domain=tent", "--steps=0"});
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out,
            "INCONSISTENT\n\nReason: there is no answer set as long as\n"
            "  present  rain  <stdin>:1\n  missing  tent\nbecause of\n"
            "  <stdin>:2  :- rain,\n                not tent.\n");
}

TEST(ExplainCommand, PrintsJson) {
  EXPECT_EQ(explain({"--json"}, "p(\"a\\\"b\").\n:-\np(_).").out, R"x({
  "Result": "INCONSISTENT",
  "Reasons": [
    {
      "Present": ["p(\"a\\\"b\")"],
      "Absent": [],
      "Minimal": true,
      "Rules": [
        {"File": "<stdin>", "Line": 2}
      ],
      "RulesMinimal": true,
      "Steps": [
        {"Kind": "violated", "Text": "This constraint is violated.", "File": "<stdin>", "Line": 2, "EndLine": 3, "Instance": ":- p(\"a\\\"b\").", "Uses": [], "Plain": "This constraint is violated.", "Facts": ["p(\"a\\\"b\")"]}
      ],
      "StepsOmitted": 0
    }
  ],
  "Complete": true
}
)x");
  EXPECT_TRUE(contains(explain({"--json", "--repair"}).out, R"({"Add": [], "Remove": ["rain"]})"));
  EXPECT_TRUE(contains(explain({"--json", "--domain=rain", "--domain=tent", "--check=rain"}).out,
                       R"("Counterexample": ["rain", "tent"])"));
}

TEST(ExplainCommand, TakesTheDomainFromAnInputFile) {
  const TemporaryFolder folder;
  const std::string file = folder.write("today.lp", "\nwind.");
  const std::string out = explain({"--input=" + file}, "kite. :- kite, wind.").out;
  EXPECT_TRUE(contains(out, "present  wind  " + file + ":2") && !contains(out, "present  kite")) << out;
}

TEST(ExplainCommand, RefusesMistakes) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"--domain=p(1"}, "--domain:1:4: error: syntax error"},
      {{"--domain=3"}, "expected an atom"},
      {{"--domain=p(X)"}, "unsafe variable 'X'"},
      {{"--domain=tent/0"}, "matches nothing"},
      {{"--domain=p(X) : q(X)"}, "matches nothing"},
      {{"--check=rain tent"}, "--check:1:6: error: syntax error"},
      {{"--check=not tent"}, "tent is outside the domain"},
      {{"--check=rain, not rain"}, "both present and absent"},
      {{"--check=1 < 2"}, "expected an atom"},
      {{"--check=rain", "--all"}, "excludes"},
      {{"--grounding=input", "--repair"}, "needs --grounding=domain"},
  };
  for (const auto& [words, message] : cases) {
    const CommandResult result = explain(words);
    EXPECT_TRUE(result.status == 65 && result.out.empty() && contains(result.messages, message))
        << result.messages;
  }
}

TEST(ExplainCommand, HasColourAndHintsOnlyOnATerminal) {
  EXPECT_TRUE(contains(on_terminal({"explain"}, {true, true, true}), "\x1b["));
  EXPECT_FALSE(contains(on_terminal({"explain"}, {true, true, false}), "\x1b[1m"));
  EXPECT_TRUE(contains(on_terminal({}, {true, true, false}), "hexane explain"));
  EXPECT_FALSE(contains(on_terminal({}, {}), "hexane explain"));
}

}  // namespace hexane::tests::explain_command
