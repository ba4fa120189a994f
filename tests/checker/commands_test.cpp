#include <gtest/gtest.h>

#include "tests/support/command_line.hpp"
#include "tests/support/proofs.hpp"
#include "tools/library/hexane.hpp"

namespace hexane::tests::proof_commands_test {

const std::string kPigeons = "1 { in(P,1..n) } 1 :- P = 1..n+1. :- in(P,H), in(Q,H), P < Q. #const n = 4.";

class ProofCommands : public testing::Test {
 protected:
  CommandResult run(std::vector<std::string> words, const std::string& program) const {
    words.push_back("--proof=" + path_);
    return run_hexane(std::move(words), program);
  }
  std::string verdict() const { return checker_says(contents_of(path_ + ".aspif"), contents_of(path_)); }

  TemporaryFolder folder_;
  std::string path_ = (folder_.path() / "p.proof").string();
};

TEST_F(ProofCommands, AreAboutWhatGroundPrints) {
  for (const auto& [program, claim] : std::vector<std::pair<std::string, std::string>>{
           {kPigeons, "no answer set"},
           {"{ a(1..9) }. t(S) :- S = #sum { X : a(X) }. :- t(S), S < 20. #minimize { S : t(S); 2@3 : a(9) "
            "}.",
            "optimum 0 20"},
           {"{ a; b }. #edge (1,2) : a. #edge (2,1) : b. #maximize { 1 : a; 2 : b; 0@5 : a }.",
            "optimum 0 -2"}}) {
    for (const char* option :
         {"--eager-techniques", "--opt-mode=optN", "--costs", "--enum-mode=brave", "--verify"}) {
      const std::vector<std::string> ground{"ground", contains(option, "eager") ? option : "-Wnone"};
      run({option}, program);
      EXPECT_EQ(checker_says(run_hexane(ground, program).out, contents_of(path_)), claim) << option;
    }
  }
}

TEST_F(ProofCommands, LeaveNoFileWithoutAClaim) {
  for (const auto& [words, program] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"0"}, "{ a; b }."},
           {{"--opt-mode=enum", "0"}, "{ a }. :~ a. [1]"},
           {{"--solve-limit=2"}, kPigeons},
           {{"--time-limit=0.2", "--without=counting", "-c", "n=30"}, kPigeons},
           {{"explain"}, "a."}}) {
    folder_.write("p.proof", "an earlier one");
    const CommandResult result = run(words, program);
    EXPECT_FALSE(std::filesystem::exists(path_)) << words[0];
    EXPECT_TRUE(contains(result.messages, "no proof") || contains(result.messages, "time limit"))
        << result.messages;
  }
}

TEST_F(ProofCommands, RefuseByNameWhatTheyCannotProve) {
  for (const auto& [words, program, name] :
       std::vector<std::tuple<std::vector<std::string>, std::string, std::string>>{
           {{"-t", "2"}, kPigeons, "threads (-t)"},
           {{"--part=1/2"}, kPigeons, "--part"},
           {{"--opt-mode=opt,0"}, "a. :~ a. [1]", "a bound in --opt-mode"},
           {{"--text"}, "a.", "prints the ground program"},
           {{}, "p(X) :- &concat[a,b](X).", "1:9: error: --proof cannot go with the external atom &concat"},
           {{"explain"}, "q. :- q, &concat[a,b](X).", "the external atom &concat"},
           {{}, "&diff { x - y } <= -1.", "1:1: error: --proof cannot go with a constraint on integers"},
           {{}, "#theory t { u {}; &a/0 : u, head }. &a { 1 }.", "theory atoms"},
           {{}, "#include <incmode>.", "solving in steps"},
           {{}, "a. a?", "a query"}}) {
    const CommandResult result = run(words, program);
    EXPECT_EQ(result.status, 65) << name;
    EXPECT_TRUE(contains(result.messages, name)) << result.messages;
    EXPECT_FALSE(std::filesystem::exists(path_));
  }
}

TEST_F(ProofCommands, FailOnAFullDiskAndSpareTheProgram) {
  for (const char* size : {"n=2", "n=8"}) {
    const CommandResult result =
        run_hexane({"--proof=/dev/full", "--without=counting", "-c", size}, kPigeons);
    EXPECT_EQ(result.status, 74);
    EXPECT_TRUE(contains(result.messages, "cannot write '/dev/full': No space left")) << result.messages;
  }
  const std::string source = folder_.write("p.proof", kPigeons);
  EXPECT_EQ(run({source}, "").status, 65);
  EXPECT_EQ(run({"explain", source}, "").status, 65);
  EXPECT_EQ(contents_of(source), kPigeons);
  const std::string encoding = folder_.write("encoding.lp", kPigeons);
  EXPECT_EQ(run_hexane({"--proof", encoding}, "a.").status, 65);
  EXPECT_EQ(run_hexane({"explain", "--proof", encoding}, "a.").status, 65);
  EXPECT_EQ(contents_of(encoding), kPigeons);
}

TEST_F(ProofCommands, PrintNothingElseOnTheStandardOutput) {
  for (const char* option : {"--proof=-", "--proof=/dev/stdout"}) {
    const CommandResult result = run_hexane({option, "-s"}, kPigeons);
    EXPECT_EQ(result.status, 20);
    EXPECT_EQ(checker_says(run_hexane({"ground"}, kPigeons).out, result.out), "no answer set");
    EXPECT_EQ(run_hexane({option, "--json"}, kPigeons).status, 65);
    EXPECT_EQ(run_hexane({"explain", option}, kPigeons).status, 65);
  }
}

TEST_F(ProofCommands, ProveAReasonForEveryInputThatHasIt) {
  const std::string program = "rain. sun. wet :- rain, not roof. :- wet. :~ sun. [1] #defined roof/0.";
  EXPECT_EQ(run({"explain", "--domain=rain", "--domain=sun", "--domain=roof"}, program).status, 0);
  EXPECT_EQ(verdict(), "no answer set");
  // The reason is `rain` without `roof`, and `sun` is left to choose.
  EXPECT_TRUE(contains(contents_of(path_ + ".aspif"), "\n1 1 1 "));
  for (const char* option : {"--smallest", "--any-input", "-n0"}) {
    EXPECT_EQ(run({"explain", option}, "a. b. :- a.").status, 0);
    EXPECT_EQ(verdict(), "no answer set") << option;
  }
  for (const char* question : {"--why=b", "--why-not=c", "--why-not-cheaper"}) {
    EXPECT_EQ(run({"explain", question}, "a. d. b :- a. { c }. :- c, d. :~ b. [1]").status, 0);
    EXPECT_EQ(verdict(), "no answer set") << question;
  }
}

TEST_F(ProofCommands, WorkFromTheHeader) {
  Program program;
  program.add("#external e. given. { a }. :- e, given. :- not a. :~ a. [4]");
  EXPECT_EQ(program.prove(path_), "optimum 4");
  EXPECT_EQ(verdict(), "optimum 4");
  EXPECT_FALSE(program.prove_reason({.why = "a"}, path_).is_consistent);
  EXPECT_EQ(verdict(), "no answer set");
  Solver solver(program);
  solver.ground();
  EXPECT_EQ(solver.prove(path_), "optimum 4");
  solver.assign_external("e", true);
  EXPECT_EQ(solver.prove(path_), "no answer set");
  EXPECT_EQ(verdict(), "no answer set");
  EXPECT_FALSE(solver.prove_reason({}, path_).is_consistent);
  EXPECT_EQ(verdict(), "no answer set");
  EXPECT_THROW(solver.prove("/dev/null/p"), Error);
}

TEST_F(ProofCommands, TheCheckerHasItsExitStatuses) {
  folder_.write("p.aspif", run_hexane({"ground"}, kPigeons).out);
  folder_.write("q.aspif", run_hexane({"ground"}, "{ a(1..30) }.").out);
  run({}, kPigeons);
  const auto check = [&](const std::string& files) {
    return run_shell("cd " + folder_.path().string() + " && hexane-check " + files);
  };
  EXPECT_EQ(check("p.aspif - < p.proof").out, "VERIFIED: no answer set\n");
  EXPECT_EQ(check("p.aspif p.proof").status, 0);
  EXPECT_EQ(check("q.aspif p.proof").status, 1);
  for (const char* files : {"p.proof p.aspif", "p.aspif", "p.aspif missing", "p.aspif ."}) {
    EXPECT_EQ(check(files).status, 65) << files;
  }
}

}  // namespace hexane::tests::proof_commands_test
