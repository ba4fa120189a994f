#include "tests/support/command_line.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <string>

#include "tests/support/seeds.hpp"

namespace hexane::tests::command_line_test {

struct Case {
  std::vector<std::string> words;
  std::string input;
  int status;
  std::string text;
};

void expect_output(const std::vector<Case>& cases) {
  for (const auto& [words, input, status, text] : cases) {
    const CommandResult result = run_hexane(words, input);
    EXPECT_EQ(result.status, status) << input.substr(0, 200) << '\n' << result.messages;
    EXPECT_EQ(result.out, text) << input.substr(0, 200);
  }
}

void expect_part(std::string CommandResult::* stream, const std::vector<Case>& cases) {
  for (const auto& [words, input, status, text] : cases) {
    const CommandResult result = run_hexane(words, input);
    EXPECT_TRUE(result.status == status && contains(result.*stream, text))
        << "wanted status " << status << " and \"" << text << "\", but got " << result.status << " and\n"
        << result.out << result.messages;
  }
}

constexpr const char* kFourAnswers = "{a; b}.";
constexpr const char* kWithCosts = "{a; b} = 1. :~ a. [1@2] :~ b. [5@1]";

TEST(SolveCommand, PrintsClingosLayout) {
  expect_part(
      &CommandResult::out,
      {
          {{}, "a.", 30, "Reading from stdin\nSolving...\nAnswer: 1\na\nSATISFIABLE\n\nModels       : 1\n"},
          {{"solve", "-"}, ":- not a.", 20, "Solving...\nUNSATISFIABLE\n\nModels       : 0\n"},
          {{}, kWithCosts, 30, "b\nOptimization: 0 5\nOPTIMUM FOUND\n"},
          {{}, kWithCosts, 30, "  Optimum    : yes\nOptimization : 0 5\n"},
          {{"--enum-mode=brave"}, kFourAnswers, 30, "  Brave      : yes\nConsequences : 2\n"},
          {{"--enum-mode=cautious"}, "a. {b}.", 30, "  Cautious   : yes\nConsequences : 1\n"},
      });
}

TEST(SolveCommand, CountsAsManyAnswerSetsAsAskedFor) {
  expect_part(&CommandResult::out,
              {
                  {{}, kFourAnswers, 10, "Models       : 1+\n"},
                  {{"-n", "2"}, kFourAnswers, 10, "Models       : 2+\n"},
                  {{"3"}, kFourAnswers, 10, "Models       : 3+\n"},
                  {{"0"}, kFourAnswers, 30, "Models       : 4\n"},
                  {{"--models=9"}, kFourAnswers, 30, "Models       : 4\n"},
                  {{"0", "--project"}, "{a; b}. #show a/0.", 30, "Models       : 2\n"},
                  {{"0", "--opt-mode=ignore"}, kWithCosts, 30, "Models       : 2\n"},
                  {{"0", "--opt-mode=enum,0,5"}, kWithCosts, 30, "Models       : 1\n"},
                  {{"--opt-mode=optN"}, "{a; b; c} = 1. :~ c. [1]", 30, "  Optimal    : 2\n"},
              });
}

TEST(SolveCommand, PrintsLessOnRequest) {
  expect_output({
      {{"-V0"}, "a.", 30, "a\nSATISFIABLE\n"},
      {{"-V0", "-W", "none", "-t", "2"}, "a :- not a.", 20, "UNSATISFIABLE\n"},
      {{"-V0", "-q", "0"}, kFourAnswers, 30, "SATISFIABLE\n"},
      {{"-V0", "--quiet=1"}, kWithCosts, 30, "b\nOptimization: 0 5\nOPTIMUM FOUND\n"},
      {{"-V0", "--quiet=2,1", "--opt-strategy=usc"}, kWithCosts, 30, "Optimization: 0 5\nOPTIMUM FOUND\n"},
      {{"-V0", "-q1,2", "--opt-strategy=bb"}, kWithCosts, 30, "b\nOPTIMUM FOUND\n"},
  });
}

TEST(SolveCommand, TakesConstants) {
  expect_output({
      {{"-V0", "-c", "n=2+3"}, "#const n = 1. p(n).", 30, "p(5)\nSATISFIABLE\n"},
      {{"-V0", "-c", "n=f(m)", "--const", "m=\"s\""}, "p(n).", 30, "p(f(\"s\"))\nSATISFIABLE\n"},
      {{"-V0", "-N=3"}, "p(X) :- #int(X), X > 2.", 30, "p(3)\nSATISFIABLE\n"},
  });
}

TEST(SolveCommand, JoinsFilesAndStandardInput) {
  const TemporaryFolder folder;
  expect_output({{{"-V0", folder.write("one.lp", "a."), "-", folder.write("two.lp", "c :- a, b.")},
                  "b. #show c/0.",
                  30,
                  "c\nSATISFIABLE\n"}});
}

TEST(SolveCommand, RepeatsItsOrderOfAnswerSets) {
  const std::vector<std::string> words{"-V0", "0", "--seed=7"};
  const std::string program = "{p(1..6)} = 3.";
  expect_output({{words, program, 30, run_hexane(words, program).out}});
}

TEST(GroundCommand, PrintsAspif) {
  expect_output({{{"ground"},
                  "{a}. b :- not a. :~ b. [3@2]",
                  0,
                  "asp 1 0 0\n"
                  "1 1 1 1 0 0\n"
                  "1 0 1 2 0 1 -1\n"
                  "2 2 1 2 3\n"
                  "4 1 a 1 1\n"
                  "4 1 b 1 2\n"
                  "0\n"}});
}

TEST(Usage, IsExplainedOnRequest) {
  expect_part(&CommandResult::out, {
                                       {{"--help"}, "", 0, "--opt-mode"},
                                       {{"ground", "--help"}, "", 0, "--text"},
                                       {{"--version"}, "", 0, "hexane version"},
                                   });
}

TEST(Usage, ErrorsNameTheirCause) {
  expect_part(&CommandResult::messages, {
                                            {{"--no-such-option"}, "", 65, "--no-such-option"},
                                            {{"-n", "many"}, "", 65, "'many'"},
                                            {{"--opt-mode=best"}, "", 65, "opt, optN, enum, ignore"},
                                            {{"--time-limit=-1"}, "", 65, "--time-limit"},
                                            {{"-c", "n"}, "", 65, "expected '='"},
                                            {{"no such file.lp"}, "", 65, "cannot read 'no such file.lp'"},
                                            {{}, "a b.", 65, "<stdin>:1:3: error: "},
                                            {{"ground"}, "{p}. a :- &id[p]().", 65, "use --text"},
                                        });
}

TEST(Usage, BadInputLeavesNoOutput) {
  expect_output({{{}, "p(X).", 65, ""}, {{"--json"}, "p(X).", 65, ""}});
}

std::string repeat(const std::string& text, int times) {
  std::string result;
  for (; times > 0; --times) {
    result += text;
  }
  return result;
}

std::string nest(const std::string& core, int depth) {
  return repeat("f(", depth) + core + repeat(")", depth);
}

TEST(LargeInput, DeepTermsWork) {
  expect_output({
      {{"-V0"}, nest("1", 9000) + ".", 30, nest("1", 9000) + "\nSATISFIABLE\n"},
      {{"-V0"}, nest("1", 9000) + ". p(X) :- " + nest("X", 9000) + ". #show p/1.", 30, "p(1)\nSATISFIABLE\n"},
      {{"-V0"}, "p(" + repeat("1+(", 4500) + "0" + repeat(")", 4500) + ").", 30, "p(4500)\nSATISFIABLE\n"},
  });
}

TEST(LargeInput, TermsThatAreTooDeepAreRefused) {
  expect_part(&CommandResult::messages,
              {
                  {{}, nest("1", 20000) + ".", 65, "nested more than 10000"},
                  {{}, "p(" + repeat("-", 20000) + "1).", 65, "nested more than 10000"},
              });
}

TEST(LargeInput, ALongBodyWorks) {
  std::string program = "{p(1..100000)}. #show all/0. :- not all. all :- p(1)";
  for (int i = 2; i <= 100000; ++i) {
    program += ", p(" + std::to_string(i) + ")";
  }
  expect_output({{{"-V0"}, program + ".", 30, "all\nSATISFIABLE\n"}});
}

constexpr const char* kEndlessGrounding = "n(0).\nn(X+1) :- n(X).";

TEST(Limits, TimeStopsAnEndlessGrounding) {
  expect_output({{{"-V0", "--time-limit=0.1"}, kEndlessGrounding, 1, "UNKNOWN\n"}});
}

TEST(Limits, TimeStopsAnEndlessEnumeration) {
  const CommandResult result = interrupt_hexane({"-V0", "-q", "0"}, "{p(1..80)}.", "SATISFIABLE");
  EXPECT_EQ(result.status, 11);
  EXPECT_EQ(result.out, "SATISFIABLE\n");
}

std::int64_t resident_megabytes() {
  std::int64_t mapped_pages = 0;
  std::int64_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE) / 1024 / 1024;
}

TEST(Limits, MemoryStopsAnEndlessGroundingAndNamesTheRule) {
  // The limit is on the whole process, which earlier tests have grown. Only the grounding may reach it, and
  // under ASan the start alone takes about 25 MB.
  const std::string limit = "--memory-limit=" + std::to_string(resident_megabytes() + 100);
  expect_part(&CommandResult::messages,
              {{{limit}, kEndlessGrounding, 33, "<stdin>:2:1: error: the memory limit"}});
}

TEST(LargeInput, ALongJoinWorks) {
  std::string program = "n(1). #show all/0. all :- n(X0)";
  for (int i = 1; i <= 20000; ++i) {
    program += fmt::format(", n(X{}), X{} >= X{}", i, i, i - 1);
  }
  expect_output({{{"-V0"}, program + ".", 30, "all\nSATISFIABLE\n"}});
}

TEST(LargeInput, ALongChainWorks) {
  const std::string size = std::to_string(seed_count(1'000'000));
  expect_output(
      {{{"-V0"},
        "{s}. p(0) :- s. p(X+1) :- p(X), X < " + size + ". p(0) :- p(" + size + "). :- not p(7). #show s/0.",
        30,
        "s\nSATISFIABLE\n"}});
}

TEST(LargeInput, DeepTermsFromGroundingWork) {
  const std::string size = std::to_string(seed_count(300'000));
  const std::string program =
      "p(0,z). p(N+1,f(T)) :- p(N,T), N < n. q(T) :- p(n,T). ok :- q(A), p(n-1,B), A > B. #show q/1. #show "
      "ok/0.";
  EXPECT_TRUE(contains(run_hexane({"-c", "n=" + size}, program).out, "f(z)))"));
}

}  // namespace hexane::tests::command_line_test
